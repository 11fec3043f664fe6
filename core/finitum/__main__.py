from finitum.cli import main

main()
