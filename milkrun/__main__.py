from milkrun._cli import main

main()
