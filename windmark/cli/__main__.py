"""`python -m windmark.cli` is `windmark`."""

from windmark.cli.main import main

if __name__ == "__main__":
    main()
