"""The published cases, worked with the laws and the closed forms of `hydnet.design`."""
