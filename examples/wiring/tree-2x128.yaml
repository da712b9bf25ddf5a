# Two analyzer ports to any two of 128 array ports. Put in your own addresses, or try it with "simulate --from".
vna: { address: '127.0.0.1:5025', ports: 2 }
array: { grid: 8x8, pitch: 50.8mm, polarizations: HV }
sweep: { start: 2.7GHz, stop: 3.1GHz, points: 21 }
calibration: { method: paths }
switch:
  type: tree
  idleTermination: matched
  boxes:
    - type: dow-key
      address: 127.0.0.1:5026
      switches:
        - { name: A..B, id: 1..2, common: vna1..vna2, positions: 8, throws: A1..B8 }
        - { name: A1..A8, id: 3..10, positions: 16, throws: P1.1..P128.1 }
        - { name: B1..B8, id: 11..18, positions: 16, throws: P1.2..P128.2 }
    - type: mini-circuits
      address: telnet://127.0.0.11..26
      switches:
        - { name: P1..P128, model: spdt, id: A..H, common: port1..port128 }
