"""What a talk needs round its findings: the problem, the rules, conclusions and assumptions."""
