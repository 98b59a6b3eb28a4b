"""Telling the Data Platform's files from others, by their content."""

from pipeline.core.errors import InputError
from pipeline.records.columns import Piece
from pipeline.records.options import ReadOptions, Stamp, Unit
from pipeline.records.platform.edr import is_reply, read_reply
from pipeline.records.platform.netcdf import is_netcdf, read_netcdf
from pipeline.records.tabular.containers import Member


def read_platform(member: Member, options: ReadOptions) -> list[Piece] | None:
    """The rows of an EDR reply or a 10-minute NetCDF file; None for any other file."""
    if is_netcdf(member.content):
        pieces = read_netcdf(member.label, member.content)
    elif is_reply(member.content):
        pieces = read_reply(member.label, member.content)
    else:
        return None
    if options.unit not in (None, Unit.M_S) or options.stamp is Stamp.START:
        raise InputError(
            f"{member.label} is from KNMI's Data Platform, which gives m/s and the end of each "
            "interval. Leave out --unit and --stamp."
        )
    if options.station and any(piece.station.number != options.station for piece in pieces):
        raise InputError(
            f"{member.label} names its own stations, which are not just {options.station}. "
            "Leave out --station."
        )
    return pieces
