from gvrp_core.cli import main

main()
