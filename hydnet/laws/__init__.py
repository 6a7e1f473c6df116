"""Pure functions of SI numbers. Each law is written once and takes floats, CasADi symbols and SymPy symbols alike."""
