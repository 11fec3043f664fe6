import json

import pytest

from finitum.cli import main


@pytest.fixture
def command(capsys, probe, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        with pytest.raises(SystemExit) as end:
            main(arguments)
        return end.value.code, *capsys.readouterr()

    return run


def test_a_batch_takes_its_tasks_options_and_can_print_its_results(command):
    code, out, err = command("batch", "probe", "-x + a", "--grid", "a=1,2", "--count", "7", "--output", "-")
    assert (code, [json.loads(line)["answer"] for line in out.splitlines()]) == (0, [{"value": "7"}] * 2)
    assert "Results: 2" in err


@pytest.mark.parametrize(("method", "expected"), [("echo", 0), ("decline", 3), ("wrong", 1), ("other", 2)])
def test_exit_codes(command, tmp_path, method, expected):
    (tmp_path / "p.txt").write_text("posse\n")
    assert command("batch", "probe", "p.txt", "--method", method)[0] == expected
    assert command("report", "p.txt.results.jsonl")[0] == (2 if expected == 2 else 0)


def test_users_text_does_not_command_the_terminal(command, tmp_path):
    (tmp_path / "p.txt").write_text("\x1b[2J[bold]x\n")
    assert r"line 1: \x1b[2J[bold]x" in command("batch", "probe", "p.txt")[1]


def test_examples(command):
    assert "\nposse " in command("examples", "rational")[1]
    assert "\nposse " not in command("examples", "bound")[1]
    assert "Try: finitum darboux lorenz --degree 2" in command("examples", "lorenz")[1]
    assert command("examples", "lorentz")[::2] == (
        2,
        "error: there is no example named 'lorentz'; did you mean lorenz?\n",
    )
