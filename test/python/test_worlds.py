"""--world, which presets a paper's simulator and year."""

import pytest
from conftest import simulate

WORLDS = ["ul-tcp", "learning-tcp", "atp", "tcp-real", "tcp-ncl"]


@pytest.mark.parametrize("world", WORLDS)
@pytest.mark.parametrize("topology", ["dumbbell", "multi-hop", "wlan", "chain"])
def test_a_preset_that_cannot_act_gives_no_warning(world, topology):
    run = simulate(f"--world={world}", f"--topology={topology}", f"--protocol={world}",
                   "--duration=4")
    assert [text for text in run["warnings"] if "no effect" in text] == []
    assert run["goodput_kbps"] > 0


def test_a_world_is_its_presets():
    chain = ["--topology=chain", "--hops=6", "--duration=10"]
    preset = simulate("--world=atp", *chain)
    spelt = simulate("--radio=compact", "--routing=dsr", "--min-rto=1s", *chain)
    assert preset["flows"] == spelt["flows"] != simulate(*chain)["flows"]


@pytest.mark.parametrize("order", [1, -1])
def test_a_flag_wins_over_the_world_wherever_it_stands(order):
    settings = simulate(*["--world=tcp-real", "--queue=7"][::order], "--duration=1")["settings"]
    assert (settings["queue"], settings["window"]) == (7, 100)


def test_a_radio_without_dsr_wins_over_the_worlds_routing():
    settings = simulate("--world=atp", "--topology=chain", "--radio=classic",
                        "--duration=1")["settings"]
    assert (settings["radio"], settings["routing"]) == ("classic", "aodv")
