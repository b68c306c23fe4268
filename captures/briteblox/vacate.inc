# On a long marquee these addresses are taken. Their chips move to A8, which no capture asks for.
send     PASSWORD 84 81 A8
send     PASSWORD 84 95 A8
send     PASSWORD 84 BF A8
send     PASSWORD 84 C1 A8
send     PASSWORD 84 FE A8
send     PASSWORD 84 FF A8
