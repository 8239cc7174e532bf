version: 1
demand: {4: 0.5, 5: 0.5}
line:
  - {id: wash, yield: 0.8, joint_capacity: [{units: {perfect: 0, defective: 5}, p: 0.1}, {units: {perfect: 9, defective: 5}, p: 0.9}]}
  - {id: fill, yield: 0.9, rework_to: wash, joint_capacity: [{units: {perfect: 6, defective: 3}, p: 1}]}
candidates:
  - {id: better, replaces: wash, yield: 0.95}
