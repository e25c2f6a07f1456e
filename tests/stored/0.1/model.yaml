name: Stored
description: every key of the model file
levels: {low: below 0.2, medium: "[0.2, 0.6)", high: [0.6, 1]}
components:
  EGF: continuous
  NO:
  ERK: &graded {range: [0, 400], unit: nM, levels: {active: at least 50}}
  MEK: {<<: *graded, aliases: [MAP2K1]}
  p53: {max: 2}
  Apoptosis: boolean
rules:
  - |
    if EGF high then MAP2K1 active
    if MEK active then ERK in [1e2, 300]
  - death: Apoptosis on iff p53 = 2
  - if NO high then EGF low
scenarios:
  p53 null:
    clamp: {EGF: high}
    knockout: [p53]
    given: ERK active
    expect: [Apoptosis off]
    possible: NO low
