# A production line whose second station sends its rejects back to the first
version: 1
name: Mineral water
note: >-
  The production line in section 5.2 of Hao, Yeh, Ming and Wang (2019), "Multi-Distribution
  Multi-Commodity Multistate Flow Network Model and its Reliability Evaluation Algorithm". The
  candidates and their build costs are invented.
unit: t

demand: 5

# A station passes on its yield. The rest is scrapped, or goes back to the station in rework_to.
line:
  - id: prefilter
    yield: 0.8
    joint_capacity:
      - {units: {perfect: 0, defective: 10}, p: 0.01}
      - {units: {perfect: 5, defective: 5}, p: 0.22}
      - {units: {perfect: 5, defective: 10}, p: 0.26}
      - {units: {perfect: 5, defective: 15}, p: 0.05}
      - {units: {perfect: 10, defective: 5}, p: 0.1}
      - {units: {perfect: 10, defective: 10}, p: 0.33}
      - {units: {perfect: 10, defective: 15}, p: 0.02}
      - {units: {perfect: 15, defective: 10}, p: 0.01}
  - id: sterilise
    yield: 0.8
    rework_to: prefilter
    joint_capacity:
      - {units: {perfect: 0, defective: 6}, p: 0.01}
      - {units: {perfect: 3, defective: 6}, p: 0.1}
      - {units: {perfect: 3, defective: 9}, p: 0.1}
      - {units: {perfect: 3, defective: 12}, p: 0.02}
      - {units: {perfect: 3, defective: 15}, p: 0.01}
      - {units: {perfect: 6, defective: 0}, p: 0.01}
      - {units: {perfect: 6, defective: 3}, p: 0.1}
      - {units: {perfect: 6, defective: 6}, p: 0.15}
      - {units: {perfect: 6, defective: 9}, p: 0.13}
      - {units: {perfect: 9, defective: 3}, p: 0.15}
      - {units: {perfect: 9, defective: 6}, p: 0.16}
      - {units: {perfect: 12, defective: 3}, p: 0.05}
      - {units: {perfect: 15, defective: 3}, p: 0.01}

# Upgrades of stations. Each keeps whatever it does not state.
candidates:
  - {id: finer-prefilter, replaces: prefilter, yield: 0.95, build_cost: 40}
  - id: bigger-prefilter
    replaces: prefilter
    build_cost: 70
    joint_capacity:
      - {units: {perfect: 5, defective: 5}, p: 0.02}
      - {units: {perfect: 10, defective: 10}, p: 0.58}
      - {units: {perfect: 15, defective: 10}, p: 0.4}
  - id: new-steriliser
    replaces: sterilise
    yield: 0.9
    build_cost: 110
    joint_capacity:
      - {units: {perfect: 3, defective: 6}, p: 0.02}
      - {units: {perfect: 9, defective: 6}, p: 0.48}
      - {units: {perfect: 12, defective: 6}, p: 0.5}
