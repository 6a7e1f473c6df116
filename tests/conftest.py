import os

# As the command line does; the test workers already fill the cores.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
