"""The choices of the Dutch national annex to EN 1991-1-4 for speed and terrain."""

from pipeline.codes.eurocode.profile import Terrain

BASIC_SPEEDS_M_S = {"I": 29.5, "II": 27.0, "III": 24.5}
# K in c_prob.
SHAPES = {"I": 0.200, "II": 0.234, "III": 0.281}
# Table NB.3.
TERRAINS = {"rural": Terrain(0.2, 4), "urban": Terrain(0.5, 7), "coast": Terrain(0.005, 1)}
