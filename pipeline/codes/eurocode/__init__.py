"""EN 1991-1-4:2005. What a country may choose is in `annexes`.

| Section | Subject                           | Modules                                  |
|---------|-----------------------------------|------------------------------------------|
| 4, A.3  | Wind speed and velocity pressure  | `profile`, `orography`, `peak_pressure`  |
| 5       | The load on a whole building      | `load_rule`                              |
| 6, B, C | Response to gusts                 | `structural_factor`, `gust_steps`        |
| 7       | Pressure and force coefficients   | `surfaces`, `force_coefficients`         |
| E       | Vortex shedding and galloping     | `aeroelastic`                            |
"""
