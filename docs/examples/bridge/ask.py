"""Sends a line to a device and prints its answer. It knows nothing of the code."""
import sys

import serial

with serial.Serial(sys.argv[1], 115200, timeout=10) as port:
    port.write(sys.argv[2].encode() + b"\n")
    print(port.readline().decode(), end="")
