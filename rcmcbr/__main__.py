from rcmcbr.cli.process import main

main()
