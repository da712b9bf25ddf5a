"""Uses a simulated PNA over VXI-11 with PyVISA: vxi11_client.py RESOURCE."""

import json
import sys

import pyvisa

manager = pyvisa.ResourceManager("@py")
vna, other = [manager.open_resource(sys.argv[1], timeout=20_000) for _ in range(2)]


def fails(action):
    try:
        action()
    except pyvisa.VisaIOError:
        return True
    return False


found = {"identity": vna.query("*IDN?")}
vna.write("SENS1:SWE:POIN 3;:CALC1:PAR:DEF:EXT 'm21',S21;:CALC1:PAR:SEL 'm21';:FORM REAL,64")
vna.query("SENS1:SWE:MODE SING;*OPC?")
found["s21"] = vna.query_binary_values("CALC1:DATA? SDATA", datatype="d", is_big_endian=True)
vna.write("SENS1:SWE:POIN 10001")
axis = vna.query_binary_values("CALC1:X?", datatype="d", is_big_endian=True)
found["axis"] = [len(axis), axis[0], axis[5000], axis[-1]]

vna.write("*IDN?")
found["replyWaits"] = bool(vna.read_stb() & 16)
vna.clear()
vna.timeout = 50
found["readAfterClearFails"] = fails(vna.read)
vna.timeout = 20_000

vna.lock_excl()
found["writePastLockFails"] = fails(lambda: other.write("*CLS"))
vna.unlock()
found["error"] = other.query("SYST:ERR?")
manager.close()
print(json.dumps(found))
