# p53 and its ubiquitin ligase Mdm2 after DNA damage.
# Logic from Abou-Jaoudé, Ouattara and Kaufman 2009, doi:10.1016/j.jtbi.2009.02.005.
#
# It has one steady state, the resting cell. While damage lasts, p53 oscillates, so
# `--clamp DNA_damage=on` rightly finds no steady state.
name: p53 and Mdm2
description: The p53 and Mdm2 loop after DNA damage (Abou-Jaoudé, Ouattara and Kaufman 2009)

components:
  p53: {max: 2}
  Mdm2_cytoplasm: {max: 2}
  Mdm2_nucleus: boolean
  DNA_damage: boolean

rules: |
  degradation: if Mdm2_nucleus on then p53 off else p53 = 2

  # Mdm2 is always made, and full p53 raises it.
  transcription: if p53 = 2 then Mdm2_cytoplasm = 2 else Mdm2_cytoplasm = 1

  # Basal Mdm2 builds up in the nucleus only when neither p53 nor damage opposes it.
  import: Mdm2_nucleus on iff Mdm2_cytoplasm = 2
    or (Mdm2_cytoplasm = 1 and p53 off and DNA_damage off)

  # Damage stays until full p53 repairs it.
  repair: DNA_damage on iff DNA_damage on and p53 < 2

scenarios:
  resting:
    expect: p53 off and Mdm2_nucleus on and DNA_damage off
  p53 null:
    knockout: [p53]
    possible: DNA_damage on     # nothing repairs it
  Mdm2 inhibitor:
    knockout: [Mdm2_nucleus]
    expect: p53 = 2 and DNA_damage off
