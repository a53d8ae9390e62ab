"""The language in use: its dictionary, its decoder, and what was learned in it."""

import gc

from ..engine import heap
from ..engine.compat import TYPE_CHECKING, const
from ..engine.decoder import Decoder
from ..engine.dictionary import Dictionary, DictionaryError, read_language
from ..engine.language import Language
from ..engine.learning.learner import Learner
from ..engine.overlays import LETTERS, Overlay

if TYPE_CHECKING:
    from collections.abc import Iterator

    from ..engine.letters import Letters

_LOADED_SIZE = const(16_000)  # bytes of RAM that either prediction or LetterWise needs


class OpenLanguage:
    """`paths` are the dictionaries to choose from, and `folder` is for the user's files, or None.

    Without a sound dictionary `fault` says so, and the parts are None.
    """

    def __init__(self, paths: list[str], folder: "str | None") -> None:
        self.paths = paths
        self.folder = folder
        self.code = ""
        self.dictionary: Dictionary | None = None
        self._store = Learner(Language())  # every language uses it in turn
        self.close()

    def catalogue(self) -> "Iterator[tuple[str, str, str]]":
        """The code, name and path of each dictionary. A damaged one goes by its file's name."""
        for path in self.paths:
            try:
                spec = read_language(path)
                yield spec["code"], spec["name"], path
            except (OSError, DictionaryError):
                code = path.replace("\\", "/").split("/")[-1].split(".")[0]
                yield code, code, path

    def close(self) -> None:
        if self.dictionary:
            self.dictionary.close()
            self._store.unload()
            self._store.open(self.dictionary.language, None)
        self.dictionary = None
        self.decoder: Decoder | None = None
        self.learner: Learner | None = None
        self.letters: Letters | None = None
        self.fault = "No dictionary"
        self._loaded: tuple[bool, bool] | None = None  # what `load` last brought in

    def open(self, wanted: str) -> None:
        """Open that language, or else the first. Raises what was wrong, if it sets `fault`."""
        path = ""
        for code, _, found in self.catalogue():
            if not path or code == wanted:
                path, self.code = found, code
        if not path:
            return
        gc.collect()  # the new buffers then fit where the old language's were
        try:
            dictionary = Dictionary(path)
        except DictionaryError as error:
            self.fault = "Bad dictionary"
            raise DictionaryError("%s: %s" % (path, error))
        language, learner = dictionary.language, self._store
        stem = self.folder and "%s/%s" % (self.folder, language.code)
        learner.open(language, stem and stem + ".words")
        letters = None
        if not language.readings:  # else a word's letters are not what is written
            with Overlay(LETTERS):
                from ..engine.letters import Letters

                letters = Letters(language, dictionary, stem and stem + ".letters")
        self.decoder = Decoder(dictionary, learner, letters)
        self.dictionary, self.learner, self.letters, self.fault = dictionary, learner, letters, ""

    def load(self, for_letterwise: bool, joining: bool) -> None:
        """Bring in what LetterWise or prediction needs. A small heap has room for just one.

        A tight one also holds either what the join key needs, or what guesses and corrects.
        """
        decoder, learner, letters = self.decoder, self.learner, self.letters
        joining = joining and not for_letterwise
        if self._loaded == (for_letterwise, joining) or not (decoder and learner):
            return
        takes_turns = heap.TIGHT and not decoder.language.joins
        is_change = not (self._loaded and self._loaded[0] == for_letterwise)
        if is_change and for_letterwise:
            self.make_room(_LOADED_SIZE)
        elif is_change and heap.lacks(_LOADED_SIZE):
            self._unload_helpers()
        elif takes_turns or (heap.TIGHT and not joining):
            decoder.unload()
            if letters and joining:
                letters.unload()
        if for_letterwise and letters:
            letters.profiles()
        else:
            decoder.dictionary.load_ngrams()
            if joining or not heap.TIGHT:
                decoder.joins()
            if not (heap.TIGHT or decoder.language.readings):
                decoder.corrector()
        if letters and not (takes_turns and joining):
            letters.model()
        if not for_letterwise:
            # This comes last. Its open file may take the one long gap that each import needs.
            learner.ranker()
        self._loaded = for_letterwise, joining

    def make_room(self, size: int) -> None:
        """Let go of code that can be loaded again, if a job of so many bytes needs its room."""
        if heap.lacks(size):
            self._unload_helpers()
            if self.dictionary and heap.TIGHT and heap.lacks(size):
                self.dictionary.unload_ngrams()

    def unload(self) -> None:
        self._unload_helpers()
        if self.dictionary:
            self.dictionary.unload_ngrams()

    def overdue(self) -> str:
        """What has so much unsaved that it crowds a small heap: "letters", "words" or nothing."""
        if self.letters and self.letters.is_overdue():
            return "letters"
        return "words" if self.learner and self.learner.is_overdue() else ""

    def problems(self) -> list[str]:
        """What is wrong with the files of what was learned."""
        return [store.problem for store in (self.learner, self.letters) if store and store.problem]

    def _unload_helpers(self) -> None:
        self._loaded = None
        for part in (self.decoder, self.learner, self.letters):
            if part:
                part.unload()
