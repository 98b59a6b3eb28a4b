"""From what is typed in the form to the values of a site file, and from faults to their fields."""

import re
from dataclasses import dataclass, field
from typing import Any

from pipeline.core.faults import Fault, FaultyInputError
from pipeline.core.notices import Phrase
from pipeline.core.userfiles import checked
from pipeline.jobs.draft import SITE_FILE_MODEL
from pipeline.reporting.words import say, with_decimal_sign, written
from windmark.app.form import ALWAYS_SHOWN, FormField, site_form

_NUMBER = re.compile(r"[+-]?(?:[0-9]+[.,]?[0-9]*|[.,][0-9]+)(?:[eE][+-]?[0-9]{1,2})?")
_SPACED_THOUSANDS = re.compile(r"(?<=[0-9])\s(?=[0-9]{3}\b)")
_MAYBE_THOUSANDS = re.compile(r"[1-9][0-9]{0,2}([.,])[0-9]{3}")
_REPEATED = re.compile(r"([1-9][0-9]{0,2})[x×*](.+)", re.IGNORECASE)
_LONGEST_NUMBER, _LONGEST_LIST = 30, 1000
# These say that something is still to be filled in, and not that it is wrong.
_UNFINISHED = {
    "fault.missing": "missing",
    "site-file.no-place": "no-place",
    "site-file.no-storeys": "no-storeys",
    "site-file.no-building": "no-building",
}


def site_values(entries: dict[str, Any]) -> dict[str, Any]:
    """The values that a site file would hold. An empty field is a key that is left out.

    >>> site_values({"extension": {"storey_heights_m": "3,5; 2 x 3", "width_m": ""}})
    {'site': {}, 'extension': {'storey_heights_m': [3.5, 3, 3]}}
    """
    reading = _Reading()
    values = reading.site(entries)
    if reading.faults:
        raise FaultyInputError(reading.faults)
    # As in a file, a number is in doubt only if its key would take the thousands too.
    for key, typed in reading.in_doubt.items():
        try:
            checked(_Reading(as_thousands=key).site(entries), SITE_FILE_MODEL)
        except FaultyInputError:
            continue
        large, small = re.sub("[.,]", "", typed), float(typed.replace(",", "."))
        cause = Phrase("app.fault.two-readings", typed=typed, large=large, small=small)
        raise FaultyInputError.at(key, cause)
    return values


def shown_fault(fault: Fault) -> dict[str, Any]:
    """A fault for the browser, in which the keys of the file have become their labels."""
    unfinished = _UNFINISHED.get(fault.cause.code)
    text = say(f"app.fault.{unfinished}") if unfinished else str(fault.cause)
    if not fault.cause.code.startswith("app."):
        # Advice for a file has TOML's decimal point.
        text = re.sub(r"(?<![\w.])0\.\d+", lambda number: with_decimal_sign(number[0]), text)
    path = re.sub(r"\[\d+\]", "", fault.key)
    # Of keys that several tables have, the one nearest to the fault wins.
    fields = sorted(
        site_form().walk(), key=lambda each: path.startswith(each.path.rpartition(".")[0])
    )
    labels = {each.key: f"‘{each.label}’" for each in fields if "_" in each.key}
    text = re.sub(r"\w+", lambda word: labels.get(word[0], word[0]), text)
    return {
        "key": fault.key,
        "text": text[:1].upper() + text[1:],
        "unfinished": bool(unfinished),
        "missing": unfinished == "missing",
    }


@dataclass
class _Reading:
    as_thousands: str | None = None
    faults: list[Fault] = field(default_factory=list)
    in_doubt: dict[str, str] = field(default_factory=dict)

    def site(self, entries: dict[str, Any]) -> dict[str, Any]:
        values = self._table(site_form(), entries, "")
        # With its last storey taken off, an extension's plan may stay in the form.
        if isinstance(added := values.get("extension"), dict) and "storey_heights_m" not in added:
            del values["extension"]
        given = {key: each for key, each in values.items() if each or key not in ALWAYS_SHOWN}
        return {"site": {}} | given

    def _table(self, table: FormField, entries: dict[str, Any], at: str) -> dict[str, Any]:
        known, values = {each.key: each for each in table.fields}, {}
        for name, entry in entries.items():
            key = f"{at}.{name}".lstrip(".")
            if name not in known:
                self.faults.append(Fault(key, Phrase("app.fault.no-field")))
            elif (value := self._value(known[name], entry, key)) not in (None, "", []):
                values[name] = value
        return values

    def _value(self, form: FormField, entry: Any, key: str) -> Any:
        if form.fields and isinstance(entry, dict):
            return self._table(form, entry, key)
        if form.kind == "rows" and isinstance(entry, list):
            return [self._value(form, row, f"{key}[{n}]") for n, row in enumerate(entry, start=1)]
        if not isinstance(entry, str) or not (entry := entry.strip()):
            return entry
        if form.kind == "number":
            return self._number(_SPACED_THOUSANDS.sub("", entry), key)
        if form.kind == "numbers":
            return self._numbers(entry, key)
        if form.kind == "names":
            names = filter(None, map(str.strip, re.split("[;,]", entry)))
            return [int(name) if re.fullmatch("[0-9]{1,9}", name) else name for name in names]
        return next((each for each in form.choices if str(each) == entry), entry)

    def _numbers(self, typed: str, key: str) -> list[float | None]:
        numbers: list[float | None] = []
        # A comma parts two numbers only where a space follows it.
        for word in re.split(r",?[\s;]+", re.sub(r" ?([xX×*]) ?", r"\1", typed).strip(",; ")):
            count, word = found.groups() if (found := _REPEATED.fullmatch(word)) else (1, word)
            numbers += [self._number(word, key, in_a_list=True)] * int(count)
            if len(numbers) > _LONGEST_LIST:
                break
        return numbers

    def _number(self, typed: str, key: str, *, in_a_list: bool = False) -> float | None:
        if len(typed) > _LONGEST_NUMBER or not _NUMBER.fullmatch(typed := typed.replace("−", "-")):
            cause = "app.fault.no-numbers" if in_a_list else "app.fault.no-number"
            self.faults.append(Fault(key, Phrase(cause, given=typed[:_LONGEST_NUMBER])))
            return None
        if not in_a_list and (found := _MAYBE_THOUSANDS.fullmatch(typed)):
            if key == self.as_thousands:
                return int(typed.replace(found[1], ""))
            if typed.endswith("0") or found[1] not in written(0.5):
                self.in_doubt[key] = typed
        return int(typed) if typed.lstrip("+-").isdecimal() else float(typed.replace(",", "."))
