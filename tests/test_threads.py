"""A good citizen in a Python process: forks, threads, Ctrl-C, pickles and absurd requests."""

import pickle
import threading
import time
from concurrent.futures import ThreadPoolExecutor

import pytest

import egyptfrac as ef


@pytest.mark.parametrize("start", ["fork", "spawn"])
def test_multiprocessing_after_a_study(python, start):
    printed = python(f"""
        import multiprocessing
        if __name__ == "__main__":
            parent = ef.study(2000)
            with multiprocessing.get_context({start!r}).Pool(2) as pool:
                print(pool.map(ef.study, [2000] * 3) == [parent] * 3)
    """)
    assert printed == "True"


def test_calls_from_several_threads():
    calls = [
        lambda: ef.study(1500),
        lambda: ef.expand("1378/4967"),
        lambda: ef.count_representations(1, 7),
        lambda: ef.measure(range(1, 20_000), 20_011).terms.tolist(),
    ]
    with ThreadPoolExecutor(6) as pool:
        assert list(pool.map(lambda call: call(), calls * 4)) == [call() for call in calls] * 4


def test_other_threads_run_during_a_long_call():
    ticks, stop = [], threading.Event()

    def tick():
        while not stop.wait(0.005):
            ticks.append(time.monotonic())

    thread = threading.Thread(target=tick)
    thread.start()
    with pytest.raises(ef.LimitError):
        ef.count_representations(1, 9, timeout=0.5, threads=1)
    stop.set()
    thread.join()
    assert len(ticks) > 10


ENDLESS = [
    "ef.study(10**6)",
    "ef.study([2**31 - 1], 'odd_greedy')",
    "ef.measure(range(1, 10**6), 10**6 + 3, 'shortest')",
    "ef.expand('27/18294823', max_digits=10**9)",
    "ef.expand(10, 'smallest')",
    "ef.optimum(10, 'least_largest')",
    "ef.count_representations(1, max_denominator=600, max_memory=10**10)",
    "ef.fewest_terms(5, (2**127 - 1) * (2**521 - 1))",
    "ef.count_representations(1, 9)",
    "sum(1 for _ in ef.representations(1, 40, max_denominator=150))",
    "ef.farey.length(10**13)",
    "ef.classics.digit_expression(2**62 + 12345, 7, powers=True)",
    "ef.classics.karatsuba(7**10**6, 3**10**6)",
    "ef.classics.primes(10**7, 'naive')",
    "ef.classics.factor(2**127 - 1, 'trial')",
    "ef.classics.pi_digits(10**6)",
    "ef.classics.max_subarray(range(10**5), 'naive')",
]


@pytest.mark.parametrize("call", ENDLESS)
def test_ctrl_c_stops_a_call_and_leaves_the_module_usable(python, call):
    # A call that ignored the signal would run into the fixture's timeout.
    printed = python(f"""
        import os, signal, threading
        signal.signal(signal.SIGINT, signal.default_int_handler)
        threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
        try:
            {call}
        except KeyboardInterrupt:
            print(ef.study(500)["farey"].max_terms[-1])
    """)
    assert printed == "499"


RESULTS = [
    "ef.expand('5/121')",
    "ef.expand('5/121').steps()",
    "ef.compare('5/121')",
    "ef.optimum('5/121', 'least_sum')",
    "ef.measure(5, 121)",
    "ef.study(20)",
    "ef.study(20)['greedy']",
    "ef.METHODS",
    "ef.approximate('0.14159', 2)",
    "ef.scribe.multiply(3, 5)",
    "ef.scribe.divide(3, 5)",
    "ef.scribe.rhind_table()",
    "ef.classics.primes(30)",
    "ef.classics.heron(2)",
    "ef.classics.pi_digits(5)",
    "ef.classics.digit_expressions([5, 24], [2])",
]


@pytest.mark.parametrize("code", RESULTS)
def test_results_pickle(code):
    result = eval(code)
    copy = pickle.loads(pickle.dumps(result))
    assert (type(copy), copy, repr(copy)) == (type(result), result, repr(result))


def test_an_iterator_and_an_error_pickle():
    found = ef.representations(1, 5)
    next(found)
    assert list(pickle.loads(pickle.dumps(found))) == list(found)
    assert type(pickle.loads(pickle.dumps(ef.LimitError("far")))) is ef.LimitError


ABSURD = {
    "ef.study(10**12)": "at most 2,147,483,647",
    "ef.study(range(3, 2**31))": "past the limit",
    "ef.study(itertools.count(1))": "past the limit",
    "ef.measure(np.ones((10**6, 1), int), np.ones(10**6, int))": "past the limit",
    "ef.measure(np.broadcast_to(1, 10**12), 3)": "past the limit",
    "ef.measure(np.broadcast_to(1, 10**9), 3)": "memory",
    "ef.study(10, threads=0)": "threads",
    "len(ef.study(2000, threads=10**9))": "3",
    "ef.expand('9' * 10**6)": "max_terms",
    "len(ef.expand('1/' + '9' * 10**6))": "1",
    "ef.expand('0.' + '142' * 333_333 + '7')": "max_digits",
    "ef.expand('0.' + '7' * 10**6, 'binary')": "max_digits",
    "ef.expand('0.' + '7' * 10**6, 'farey')": "max_digits",
    "ef.classics.primes(10**11)": "memory",
    "ef.classics.factorial(10**100)": "max_digits",
    "ef.classics.fibonacci(10**12, max_digits=10**15)": "memory",
    "ef.expand(10**100)": "max_terms",
    "ef.measure(range(1, 10**9), 3)": "memory",
    "ef.expand('27/18294823', max_digits=10**12)": "memory",
    "ef.expand((10**12 - 1, 10**12), 'farey', max_terms=10**13, max_digits=10**15)": "memory",
}


def test_searches_on_a_small_stack(python):
    printed = python("""
        import threading
        threading.stack_size(128 * 1024)
        def search():
            print(len(ef.optimum(1, terms=900)), ef.optimum(1, terms=40, parity="odd"))
            print(len(next(ef.representations(1, 300, max_denominator=300, distinct=False))))
            print(ef.expand("137/149", "smallest").largest % 149, ef.fewest_terms(732, 733))
        threading.Thread(target=search).start()
    """)
    assert printed.split() == ["900", "None", "300", "0", "7"]


def test_absurd_requests_under_a_memory_cap(python):
    printed = python(f"""
        import itertools, resource, numpy as np
        resource.setrlimit(resource.RLIMIT_AS, (2 * 10**9, 2 * 10**9))
        for code in {list(ABSURD)}:
            try:
                print(eval(code))
            except ValueError as error:
                print(error)
    """)
    for line, expected in zip(printed.splitlines(), ABSURD.values(), strict=True):
        assert expected in line


@pytest.mark.parametrize(
    ("code", "what"), [("ef.study(5_000_000)", "this study"), ("ef.plot_map(5000)", "this map")]
)
def test_rows_and_grids_ask_before_they_take_memory(python, code, what):
    printed = python(f"""
        import resource, matplotlib.pyplot
        pages = int(open("/proc/self/statm").read().split()[0])
        cap = pages * resource.getpagesize() + 400_000_000
        resource.setrlimit(resource.RLIMIT_AS, (cap, cap))
        try:
            {code}
        except ef.LimitError as error:
            print(error)
    """)
    assert printed.startswith(f"{what} needs ")
