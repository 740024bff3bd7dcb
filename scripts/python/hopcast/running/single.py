# SPDX-License-Identifier: GPL-2.0-only
"""The settings of a run that belongs to no study."""

from ..errors import InputError
from ..study_files.read_experiment import parse_parameters, parse_protocol
from ..study_files.study import Settings
from .plugins import Compiler
from .simulator import Simulator


def settings_of_one_run(protocol: str, options: Settings, simulator: Simulator) -> Settings:
    """It compiles the plug-ins among them."""
    settings = dict(options)
    for name in ("list", "check"):
        if name in settings:
            raise InputError(f"--{name} makes no run, so there would be nothing to show")
    settings |= parse_parameters(settings.pop("set", ""), "--set")
    compiler = Compiler(simulator)
    if settings.get("load"):
        settings["load"] = compiler.compile_all(settings["load"])
    if compiler.libraries:
        with compiler.naming_sources():
            simulator.run(["--list", f"--load={settings['load']}"])
    return settings | parse_protocol(protocol, "the protocol")
