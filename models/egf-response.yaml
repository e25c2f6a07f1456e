# ILLUSTRATIVE. The wiring is the textbook one, but every threshold is made up to show the rule
# language. Do not draw biological conclusions from it.
name: EGF response
description: Graded EGF signalling with a feedback from ERK (illustrative)

components:
  EGF: continuous            # the dose, from none (0) to saturating (1)
  EGFR: continuous
  SOS: continuous
  RAS: continuous
  RAF: continuous
  MEK: continuous
  ERK:
    range: [0, 400]
    unit: nM
    levels: {basal: below 50, active: at least 50, strong: at least 250}
  PTEN: boolean
  PI3K: continuous
  AKT: continuous
  Proliferation: boolean
  Apoptosis: boolean

rules: |
  # The receptor follows the dose.
  receptor: if EGF high then EGFR high
    else if EGF medium then EGFR medium
    else EGFR low

  # ERK phosphorylates SOS, which caps the signal however high the dose is.
  recruitment: if EGFR low then SOS low else SOS >= medium
  feedback: if ERK active then SOS not high

  # The cascade. Each step is only known to within a band.
  ras: if SOS low then RAS low else if SOS medium then RAS in [0.3, 0.6] else RAS high
  raf: if RAS low then RAF low else if RAS medium then RAF in [0.4, 0.7) else RAF high
  mek: if RAF low then MEK low else if RAF medium then MEK medium else MEK high
  erk: if MEK low then ERK basal else if MEK medium then ERK in [80, 220] else ERK strong

  # The survival arm, which PTEN holds back.
  pi3k: if EGFR high or RAS high then PI3K high
    else if EGFR medium then PI3K medium
    else PI3K low
  akt: if PI3K low then AKT low
    else if PTEN on then AKT in [0.3, 0.6]
    else AKT high

  # What the cell does.
  growth: Proliferation on iff ERK active and AKT >= medium
  death: Apoptosis on iff ERK basal and AKT low

scenarios:
  starved:
    clamp: {EGF: off}
    expect: [ERK basal, Apoptosis on]
  stimulated:
    clamp: {EGF: high, PTEN: on}
    expect:
      - Proliferation on
      - ERK active and ERK not strong     # the feedback at work
  MEK inhibitor:
    clamp: {EGF: high}
    knockout: [MEK]
    expect: Proliferation off and Apoptosis off
    possible: RAS high                    # no ERK, so no feedback
  oncogenic RAS:
    clamp: {EGF: off, RAS: high}
    expect: ERK strong and Proliferation on
