"""Long work in pieces: here or on an executor, with a checkpoint from which it goes on."""
