"""``labeltool convert``."""

import argparse
from pathlib import Path

from labeltool import storage
from labeltool.cli import warn
from labeltool.cli.tier_options import add_tier_options, tier_choices
from labeltool.errors import LabeltoolError
from labeltool.formats.finding import beside
from labeltool.formats.reading import files_of, read_grid
from labeltool.formats.word_csv import Pitch, word_csv_bytes
from labeltool.formats.writing import grid_files


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "input", type=Path, metavar="IN", help="a TextGrid, ELAN, xlabel or HTK file"
    )
    parser.add_argument(
        "output",
        type=Path,
        metavar="OUT",
        help="a .TextGrid, .eaf, .csv (a row per word), or .words or .tones (an xlabel set)",
    )
    parser.add_argument(
        "--audio",
        type=Path,
        help="the recording, for a table's f0 and ELAN's media link (default: the one beside IN)",
    )
    parser.add_argument("--channel", type=int, help="the channel for f0, from 1 (default: the mix)")
    add_tier_options(parser)


def run(args: argparse.Namespace) -> int:
    suffix = args.output.suffix.lower()
    if suffix == ".csv":
        files = {args.output: _table(args)}
    else:
        grid = read_grid(args.input, warn)
        audio = _recording(args) if suffix == ".eaf" else None
        files = grid_files(grid, args.output, warn, tier_choices(args), audio)
    sources = files_of(args.input)
    for path in files:
        if path.is_dir():
            raise LabeltoolError(f"{path} is a folder; give the name of a file to write.")
        if path.exists() and any(path.samefile(source) for source in sources):
            raise LabeltoolError(f"{path} is the input itself; give the output another name.")
    args.output.parent.mkdir(parents=True, exist_ok=True)
    storage.replace_files(files, warn)
    print(*files, sep="\n")
    return 0


def _recording(args: argparse.Namespace) -> Path | None:
    from labeltool.speech.audio import AUDIO_SUFFIXES

    if args.audio and not args.audio.is_file():
        raise LabeltoolError(f"{args.audio} is not a file; give --audio the path of the recording.")
    return args.audio or next(iter(beside(args.input, AUDIO_SUFFIXES)), None)


def _table(args: argparse.Namespace) -> bytes:
    transcription = storage.load(args.input, tier_choices(args), warn)
    if not transcription.words.items:
        raise LabeltoolError(
            f"{args.input} has no tier of timed words to make rows from; "
            "name it with --words-tier, or make one with labeltool prefill."
        )
    unused = (transcription.syllables, transcription.misc, transcription.comments)
    names = [
        f'"{tier.name}"'
        for tier in (*unused, *transcription.others)
        if any(item.label for item in tier.items)
    ]
    if names:
        warn(f"{args.output} holds words, tones and breaks, and leaves out {', '.join(names)}.")
    pitch = _pitch(args, transcription.words.items[-1].start)
    return word_csv_bytes(transcription, args.input.stem, pitch)


def _pitch(args: argparse.Namespace, last_word: float) -> Pitch | None:
    from labeltool.speech.audio import open_audio
    from labeltool.speech.pitch import estimate_range, track

    path = _recording(args)
    if path is None:
        warn(f"{args.input} has no recording beside it, so f0 is left empty; give --audio.")
        return None
    audio = open_audio(path, args.channel)
    if audio.duration < last_word:
        warn(f"{path} ends before the last word starts; check that it is the right recording.")
    return track(audio, estimate_range(audio))
