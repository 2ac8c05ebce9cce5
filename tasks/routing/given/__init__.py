"""Time and cost routes that are given, choose what they leave open, and find the rules that they break."""
