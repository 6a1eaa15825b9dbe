from gcdash.cli import main

main()
