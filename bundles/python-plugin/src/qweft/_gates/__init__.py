"""The one form into which every SDK's gates are read, and from which OpenQASM is written."""
