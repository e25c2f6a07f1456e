# From the T-cell receptor to four transcription factors.
# Logic from Klamt et al. 2006, doi:10.1186/1471-2105-7-56, as in model 032 of the Biodivine
# Boolean Models collection.
#
# Seven of the eight combinations of inputs have a steady state. With CD8 and CD45 on but no
# ligand, the loop from Lck through Fyn and PAG-Csk oscillates. The two brakes act late, so the
# scenarios knock them out to show the early response.
name: T-cell receptor signalling
description: From the T-cell receptor to transcription, 40 Boolean components (Klamt et al. 2006)

components:
  # Inputs
  Ligand: boolean
  CD8: boolean
  CD45: boolean
  # At the receptor
  TCR_bound: boolean
  TCR_phosphorylated: boolean
  PAG-Csk: boolean
  Lck: boolean
  Fyn: boolean
  ZAP70: boolean
  cCbl: boolean
  # Adaptors
  LAT: boolean
  Gads: boolean
  SLP76: boolean
  Itk: boolean
  Rlk: boolean
  Grb2-Sos: boolean
  PLCg_bound: boolean
  PLCg_active: boolean
  # Second messengers
  DAG: boolean
  IP3: boolean
  Ca2+: boolean
  Calcineurin: boolean
  PKC-theta: boolean
  # Kinase cascades
  RasGRP1: boolean
  Ras: boolean
  Raf: boolean
  MEK: boolean
  ERK: boolean
  Rsk: boolean
  SEK: boolean
  JNK: boolean
  IKK-beta: boolean
  IkB: boolean
  # In the nucleus
  Fos: boolean
  Jun: boolean
  CREB: boolean
  AP1: boolean
  CRE: boolean
  NFAT: boolean
  NF-kB: boolean

rules: |
  # The receptor, and the two brakes on it: PAG-Csk and cCbl.
  TCR_bound on iff Ligand on and cCbl off
  Lck on iff CD8 on and CD45 on and PAG-Csk off
  Fyn on iff CD45 on and (Lck on or TCR_bound on)
  PAG-Csk on iff Fyn on
  TCR_phosphorylated on iff Fyn on
  ZAP70 on iff TCR_phosphorylated on and Lck on and cCbl off
  cCbl on iff ZAP70 on

  # LAT gathers the adaptors that activate PLC-gamma.
  LAT on iff ZAP70 on
  Gads on iff LAT on
  SLP76 on iff Gads on
  Grb2-Sos on iff LAT on
  PLCg_bound on iff LAT on
  Itk on iff ZAP70 on and SLP76 on
  Rlk on iff Lck on
  PLCg_active on iff PLCg_bound on and ZAP70 on and SLP76 on and (Itk on or Rlk on)

  # Calcium leads to NFAT.
  IP3 on iff PLCg_active on
  Ca2+ on iff IP3 on
  Calcineurin on iff Ca2+ on
  NFAT on iff Calcineurin on

  # DAG and PKC-theta lead to NF-kB and Jun.
  DAG on iff PLCg_active on
  PKC-theta on iff DAG on
  IKK-beta on iff PKC-theta on
  IkB on iff IKK-beta off
  NF-kB on iff IkB off
  SEK on iff PKC-theta on
  JNK on iff SEK on
  Jun on iff JNK on

  # Ras leads to CRE and, with Jun, to AP1.
  RasGRP1 on iff DAG on and PKC-theta on
  Ras on iff Grb2-Sos on or RasGRP1 on
  Raf on iff Ras on
  MEK on iff Raf on
  ERK on iff MEK on
  Rsk on iff ERK on
  CREB on iff Rsk on
  CRE on iff CREB on
  Fos on iff ERK on
  AP1 on iff Fos on and Jun on

scenarios:
  resting:
    clamp: {Ligand: off, CD8: off, CD45: on}
    expect: AP1 off and CRE off and NFAT off and NF-kB off
  early response:
    clamp: {Ligand: on, CD8: on, CD45: on}
    knockout: [PAG-Csk, cCbl]
    expect: AP1 on and CRE on and NFAT on and NF-kB on
  no ZAP70:
    clamp: {Ligand: on, CD8: on, CD45: on}
    knockout: [PAG-Csk, ZAP70]
    expect: AP1 off and CRE off and NFAT off and NF-kB off
  MEK inhibitor:
    clamp: {Ligand: on, CD8: on, CD45: on}
    knockout: [PAG-Csk, cCbl, MEK]
    expect: [AP1 off and CRE off, NFAT on and NF-kB on]
