import pytest

import cdvec
from cdvec.model.recording import Channel
from cdvec.model.roles import first_with_role, role_of

NAMES = {
    "ecg": ["ECG", "Unit_1_ECG_LL-RA_24BIT_CAL", "signal.ecg", "MLII", "Chest ECG"],
    "breathing": [
        *("Unit_1_ECG_RESP_24BIT_CAL", "co2", "signal.co2", "CO₂", "Capnogram", "IP", "Force"),
        *("Data Set 1:Force", "Thoracic impedance", "Impedance", "ECG derived respiration"),
    ],
    "pulse": ["PPG", "signal.pleth", "PULS", "BVP", "Finger pulse"],
    "pressure": ["ABP", "SAP", "reBAP", "Finger Pressure", "SYS"],
    "intervals": ["IBI", "RRI", "Heart period", "RR_ms"],
    "other": [
        *("RR", "etCO2", "PetCO2", "SpO2", "Resp rate", "Grip force", "Electrode impedance"),
        *("Pulse rate", "Pulse pressure", "HP", "ICP"),
    ],
}


@pytest.mark.parametrize(("role", "name"), [(r, name) for r in NAMES for name in NAMES[r]])
def test_a_name_suggests_a_role(role, name):
    assert role_of(Channel.from_samples(name, [0, 1], 1)) == role


@pytest.mark.parametrize(
    ("names", "chosen"), [(["CO2", "Resp"], "Resp"), (["Force", "Chest belt"], "Chest belt")]
)
def test_a_plain_name_for_breathing_comes_before_a_sensors(names, chosen):
    channels = [Channel.from_samples(name, [0, 1], 1) for name in names]
    assert first_with_role(channels, "breathing").name == chosen


@pytest.mark.parametrize(
    ("file", "roles"),
    [
        ("capnobase/0009_8min.mat", ["breathing", "ecg", "pulse"]),
        ("mimic/mimic_perform_af_001.hea", ["pulse", "ecg", "breathing"]),
        ("pressure/6.hea", ["ecg", "ecg", "pressure", "breathing"]),
        ("marsh/0005/ECG.mat", ["ecg"]),
        ("marsh/0005/IP.mat", ["breathing"]),
    ],
)
def test_real_recordings_need_no_roles(shared, file, roles):
    recording = cdvec.read(shared / "recordings" / file, rate_hz=250 if "marsh" in file else None)
    assert [role_of(channel) for channel in recording.channels] == roles
