from hydnet.cli import main

main()
