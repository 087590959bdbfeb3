from cdvec import Recording, analyse
from cdvec.reports.methods import methods
from cdvec.systems.cardiorespiratory import Person, record


def test_methods_cover_the_third_signal_and_beats_that_only_the_physiology_used():
    person = record(Person(), 60, rate_hz=250)
    arrays = {"ECG": person.ecg, "Resp": person.breathing, "Skin": person.breathing[::-1]}
    result = analyse(Recording.from_arrays(arrays, 250), given="Skin", preset="paper")
    text = repr(methods([result]))
    assert "The third signal, “Skin”, entered as its samples" in text
    assert "QRS complexes were detected" in text
