# Made up, and wrong on purpose: docs/tutorial.md finds the clash and mends it.
name: Stress response
description: Rules that clash, for the tutorial (made up)

rules: |
  sensing: if Stress high then p53 in [0.5, 0.8]
  arrest: if p53 >= 0.4 then p21 high
  brake: if p21 high then Growth low
  experiment: require Stress high and Growth >= 0.4
  recovery: if Stress high then Repair >= 0.5
