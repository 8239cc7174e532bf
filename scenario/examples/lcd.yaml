# LCD monitors from China to France, with four routes that could be added (a reconstruction)
version: 1
name: LCD monitors, China to France
note: >-
  After Niu, Gao and Lam (2017), "Evaluating the reliability of a stochastic distribution network
  in terms of minimal cuts". The network is a reconstruction from the paper's figures for cuts and
  reliabilities, made without its drawing. "Hub A" and "Hub B" stand for two nodes that the text
  never names. It reproduces the 21 reliabilities that the paper prints. The candidates are the
  paper's, which gives no build costs.
unit: TEU

source: China
sink: France
demand: 7

# Each capacity is followed by its probability.
routes:
  - {id: e1, from: China, to: Vietnam, capacity: {0: 0.008, 1: 0.018, 2: 0.029, 3: 0.945}}
  - {id: e2, from: China, to: Hub A, capacity: {0: 0.007, 1: 0.009, 2: 0.016, 3: 0.023, 4: 0.032, 5: 0.913}}
  - {id: e3, from: Vietnam, to: India, capacity: {0: 0.005, 1: 0.021, 2: 0.023, 3: 0.951}}
  - {id: e4, from: Hub A, to: Dubai, capacity: {0: 0.006, 1: 0.019, 2: 0.026, 3: 0.949}}
  - {id: e5, from: Hub A, to: India, capacity: {0: 0.011, 1: 0.018, 2: 0.025, 3: 0.946}}
  - {id: e6, from: India, to: Dubai, capacity: {0: 0.015, 1: 0.026, 2: 0.044, 3: 0.915}}
  - {id: e7, from: India, to: Egypt, capacity: {0: 0.007, 1: 0.019, 2: 0.031, 3: 0.042, 4: 0.901}}
  - {id: e8, from: Dubai, to: Hub B, capacity: {0: 0.006, 1: 0.014, 2: 0.023, 3: 0.035, 4: 0.922}}
  - {id: e9, from: Dubai, to: Egypt, capacity: {0: 0.011, 1: 0.053, 2: 0.936}}
  - {id: e10, from: Egypt, to: Greece, capacity: {0: 0.008, 1: 0.013, 2: 0.026, 3: 0.037, 4: 0.916}}
  - {id: e11, from: Egypt, to: Hub B, capacity: {0: 0.012, 1: 0.056, 2: 0.932}}
  - {id: e12, from: Greece, to: France, capacity: {0: 0.006, 1: 0.019, 2: 0.023, 3: 0.031, 4: 0.921}}
  - {id: e13, from: Hub B, to: France, capacity: {0: 0.007, 1: 0.012, 2: 0.019, 3: 0.023, 4: 0.037, 5: 0.902}}

# What could be added.
candidates:
  - {id: china-india, from: China, to: India, capacity: {0: 0.005, 1: 0.012, 2: 0.026, 3: 0.957}}
  - {id: vietnam-dubai, from: Vietnam, to: Dubai, capacity: {0: 0.002, 1: 0.008, 2: 0.013, 3: 0.977}}
  - {id: dubai-greece, from: Dubai, to: Greece, capacity: {0: 0.004, 1: 0.009, 2: 0.011, 3: 0.976}}
  - {id: egypt-france, from: Egypt, to: France, capacity: {0: 0.003, 1: 0.009, 2: 0.015, 3: 0.973}}
