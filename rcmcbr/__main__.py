from rcmcbr.cli.main import main

main()
