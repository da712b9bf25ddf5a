"""Measures S21 with PyVISA, as a lab's own script would: pyvisa_client.py FAMILY VNA_ADDRESS SWITCH_ADDRESS."""

import json
import sys

import pyvisa

family, vna_address, switch_address = sys.argv[1:]
manager = pyvisa.ResourceManager("@py")


def connect(address):
    host, port = address.split(":")
    name = f"TCPIP0::{host}::{port}::SOCKET"
    return manager.open_resource(name, read_termination="\n", write_termination="\n", timeout=60_000)


switch, vna = connect(switch_address), connect(vna_address)
switch.write("ROUT:CLOS (@1002,2003)")
switch.query("*OPC?")


def sweep(*commands):
    for command in commands:
        vna.write(command)
    vna.query("*OPC?")


POINTS = "SENS1:SWE:POIN 3"
NUMBERED = [POINTS, "CALC1:PAR:COUN 2", "CALC1:PAR2:DEF S21", "TRIG:SOUR BUS", "INIT1:CONT ON", "TRIG:SING"]

if family == "pna":
    sweep(POINTS, "CALC1:PAR:DEF:EXT 'm21',S21", "CALC1:PAR:SEL 'm21'", "FORM REAL,64", "SENS1:SWE:MODE SING")
    values = vna.query_binary_values("CALC1:DATA? SDATA", datatype="d", is_big_endian=True)
elif family == "ena":
    sweep("FORM:DATA REAL32", *NUMBERED, "CALC1:PAR2:SEL")
    values = vna.query_binary_values("CALC1:DATA:SDAT?", datatype="f", is_big_endian=True)
elif family == "znb":
    sweep(POINTS, "CALC1:PAR:SDEF 'Trc2','S21'", "FORM REAL,64", "INIT1:CONT OFF", "INIT1:IMM")
    values = vna.query_binary_values("CALC:DATA:TRAC? 'Trc2',SDAT", datatype="d", is_big_endian=False)
elif family == "cmt":
    sweep(*NUMBERED)
    values = vna.query_ascii_values("CALC1:TRAC2:DATA:SDAT?")
elif family == "siglent":
    vna.read()  # The banner.
    sweep(*NUMBERED)
    values = json.loads("[%s]" % vna.query("SENS:DATA:CORR? S21").lstrip("\0"))
elif family == "anritsu":
    vna.read_bytes(len("100 Connection accepted "))
    sweep(POINTS, "FORM:DATA REAL", "FORM:BORD NORM", "SENS1:HOLD:FUNC HOLD", "TRIG:SING")
    values = vna.query_binary_values("CALC1:PAR3:DATA:SDAT?", datatype="d", is_big_endian=True)
elif family == "fieldfox":
    sweep("SWE:POIN 3", "CALC:PAR1:DEF S21", "FORM:DATA REAL,32", "INIT:CONT 0", "INIT:IMM")
    values = vna.query_binary_values("CALC:DATA:SDATA?", datatype="f", is_big_endian=False)
else:
    sweep("VNA:ACQ:POINTS 3", "VNA:ACQ:SINGLE TRUE")
    values = [part for point in json.loads("[%s]" % vna.query("VNA:TRAC:DATA? S21")) for part in point[1:]]

print(json.dumps({"identity": vna.query("*IDN?"), "events": int(vna.query("*ESR?").lstrip("\0")), "s21": values}))
