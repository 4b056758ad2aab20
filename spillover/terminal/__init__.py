"""What every command does as a process: progress, signals, flags to paste, and output that is whole."""
