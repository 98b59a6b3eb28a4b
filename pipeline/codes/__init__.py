"""The building codes as pure formulas: each code's speed, its pressure and its load rule.

`registry` lists the codes. `interface` and `load_rule` say what each must offer.
"""
