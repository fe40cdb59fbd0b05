import threading

from stochopt.runtime import turns


def enter_from_another_thread():
    entered = threading.Event()

    def record():
        with turns.turn():
            entered.set()

    threading.Thread(target=record).start()
    return entered


def test_a_recording_waits_for_the_one_before_it(monkeypatch):
    monkeypatch.setattr(turns, "MAX_TURN_SECONDS", 60)
    with turns.turn():
        entered = enter_from_another_thread()
        assert not entered.wait(0.05)
    assert entered.wait(30)


def test_a_long_recording_holds_nobody_up(monkeypatch):
    monkeypatch.setattr(turns, "MAX_TURN_SECONDS", 0.01)
    with turns.turn():
        assert enter_from_another_thread().wait(30)


def give_way_in_another_thread(idle_seconds):
    thread = threading.Thread(target=turns.give_way, args=(idle_seconds,), daemon=True)
    thread.start()
    return lambda seconds: thread.join(seconds) or not thread.is_alive()


def test_other_work_waits_for_an_idle_server_but_not_for_ever(monkeypatch):
    monkeypatch.setattr(turns, "MAX_GIVE_WAY_SECONDS", 60)
    with turns.request():
        eager, patient = map(give_way_in_another_thread, (0, 60))
        assert not eager(0.05)
    assert eager(30)
    assert not patient(0.05)
    monkeypatch.setattr(turns, "MAX_GIVE_WAY_SECONDS", 0.01)
    assert give_way_in_another_thread(60)(30)


def test_those_on_the_waiting_list_are_let_in_in_order(monkeypatch):
    monkeypatch.setattr(turns, "MAX_REQUESTS", 1)
    with turns.waiting_list() as first, turns.waiting_list() as second:
        with turns.request():
            assert (first(), second()) == (True, True)
        assert (first(), second(), turns.busy()) == (False, True, True)
    assert not turns.busy()
