from dfjsp.cli import main

main()
