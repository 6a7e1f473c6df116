from hydnet.cli import start

start()
