# The choice of phage lambda between lysis and lysogeny.
# Logic from Thieffry and Thomas 1995, doi:10.1007/BF02460619.
#
# It has one steady state, lysogeny. Lysis is an oscillation of Cro between 2 and 3, so it is no
# steady state and does not show here.
name: Phage lambda
description: Lysis or lysogeny, with up to four levels a gene (Thieffry and Thomas 1995)

components:
  CI: {max: 2}      # the repressor that keeps the prophage silent
  Cro: {max: 3}     # its antagonist
  CII: boolean      # starts CI off after infection
  N: boolean        # the antiterminator that lets CII be transcribed

rules: |
  # Any Cro silences CI, unless CII overrides it.
  repressor: if Cro off or CII on then CI = 2 else CI off

  # Full CI silences Cro, and at its top level Cro turns itself down.
  antagonist: if CI = 2 then Cro off
    else if Cro = 3 then Cro = 2
    else Cro = 3

  establishment: CII on iff N on and CI < 2 and Cro < 3
  antitermination: N on iff CI off and Cro < 2

scenarios:
  lysogeny:
    expect: CI = 2 and Cro off and CII off and N off
  cro mutant:
    knockout: [Cro]
    expect: CI = 2
  lytic Cro:
    clamp: {Cro: 2}
    expect: CI off
  CII rescue:
    clamp: {Cro: 2, CII: on}
    expect: CI = 2
