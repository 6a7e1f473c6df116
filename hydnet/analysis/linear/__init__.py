"""Small motions about an operating point: responses, modes, stability and the coefficients of a bearing."""
