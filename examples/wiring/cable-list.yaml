# Two analyzer ports to four array ports, with the cables in a spreadsheet.
vna: { address: '127.0.0.1:5025', ports: 2 }
array: { grid: 2x1, pitch: 50.8mm, polarizations: HV }
sweep: { start: 2.7GHz, stop: 3.1GHz, points: 21 }
calibration: { method: paths }
switch:
  type: tree
  idleTermination: matched
  cableList: cables.csv
  boxes:
    - type: mini-circuits
      address: telnet://127.0.0.11
      switches:
        - { name: A..B, model: sp4t, id: A..B }
    - type: mini-circuits
      address: telnet://127.0.0.12
      switches:
        - { name: P1..P4, model: spdt, id: A..D }
