"""A call's arguments, as the program's flags and files."""

from __future__ import annotations

import json
import operator
import os
import secrets
import sys
from pathlib import Path
from typing import Any, Iterable, Iterator, Mapping, Union

from . import _frames, _nodefiles
from ._binary import KINDS, decode_header
from ._errors import Error, InputError, notify, show
from ._graphs import from_igraph, from_networkx
from ._keywords import (FOR_ANY_INPUT, FOR_FILES, FOR_TABLES, Flags,
                        arguments, worded)
from ._matrices import from_array, from_sparse
from ._network import Input, Network, Reading, from_header
from ._service import Call, Message
from ._tables import file_of, from_table

File = Union[str, "os.PathLike[str]"]

_NODE_FILES = ("groups", "forbid", "pairs")
# Other variables would change what is read, drawn or written.
_FROM_VARIABLES = ("threads", "memory", "access", "checkpoint_every")


def is_path(value: Any) -> bool:
    return isinstance(value, (str, os.PathLike))


def as_list(names: str | Iterable[str] | None) -> list[str]:
    if names is None:
        return []
    single = isinstance(names, str) or callable(names)
    words: list[Any] = [names] if single else list(names)
    if any(map(callable, words)):
        raise InputError("a function of your own goes in func=")
    return [part.strip() for word in words for part in word.split(",")]


def is_of(g: Any, module: str, name: str) -> bool:
    """An object of a library can only exist once that has been imported."""
    return isinstance(g, getattr(sys.modules.get(module), name, ()))


def _from_graph(net: Network, reading: Reading) -> Input:
    allowed = {"input_format", "columns", "keep_margins", "sign_column"}
    for name in FOR_TABLES - allowed:
        if reading[name] is not None:
            raise TypeError(f"{name}= is for a table or a path")
    flags: Flags = dict.fromkeys([*FOR_TABLES, *KINDS])
    flags["layers"] = None if reading["layers"] is None else "layer"
    return Input(net.encode(), network=net, flags=flags,
                 has_labels=net.own_labels is not None)


def _input(g: Any, reading: Reading) -> Input:
    if is_of(g, "networkx", "Graph"):
        return _from_graph(from_networkx(g, reading), reading)
    if is_of(g, "igraph", "Graph"):
        return _from_graph(from_igraph(g, reading), reading)
    if is_of(g, "pandas", "DataFrame"):
        made = from_table(_frames.from_pandas(
            g, names_columns=reading["columns"] is not None), reading)
        if reading["kind"] is None and g.attrs.get("kind") in KINDS:
            made.flags[g.attrs["kind"]] = True  # as on a sample
        return made
    if is_of(g, "polars", "DataFrame"):
        return from_table(_frames.from_polars(g), reading)
    if _frames.lists_edges(g):
        return from_table(_frames.from_edge_list(g), reading)
    is_array = is_of(g, "numpy", "ndarray")
    if is_array and reading["input_format"] == "edgelist":
        return from_table(_frames.from_edge_array(g), reading)
    sparse = sys.modules.get("scipy.sparse")
    if not is_array and not (sparse and sparse.issparse(g)):
        raise TypeError(
            f"a graph is one of NetworkX or igraph, a NumPy or SciPy matrix, "
            f"a pandas or polars table, a list of tuples that are edges, or a "
            f"path, not {type(g).__name__}")
    if reading["weight"] is not None:
        raise InputError("weight= does not apply to a matrix")
    return from_array(g) if is_array else from_sparse(g)


class Request:
    """All that a call needs, copied so that later edits change nothing."""

    def __init__(self, graphs: Mapping[str, Any], options: Flags, *,
                 n: int | str, seed: int | None,
                 keep: str | Iterable[str] | None, folder: File | None,
                 access: File | None, progress: bool) -> None:
        self.progress = progress
        self.folder = None if folder is None else os.path.abspath(folder)
        self.seed = self._old_seed() if seed is None else operator.index(seed)
        self.directory = os.getcwd()
        self.files: dict[str, bytes] = {}
        self._said: set[str] = set()
        paths = {is_path(g) for g in graphs.values()}
        if len(paths) != 1:
            raise InputError("a study needs graphs: all paths, or all objects")
        self.of_paths = paths.pop()
        self._check(options)
        self.flags = self._flags(options)
        self.flags.update(keep=as_list(keep) or None, samples=n,
                          seed=self.seed, access=access)
        self._add_variables()
        if self.of_paths:
            self.inputs = {os.fspath(g): Input(None) for g in graphs.values()}
            self.names = [os.fspath(g) for g in graphs.values()]
        else:
            self._add_objects(graphs, options)
        self._add_node_files(options)

    def _old_seed(self) -> int:
        if self.folder:
            try:
                manifest = Path(self.folder, "manifest.json").read_bytes()
                return operator.index(json.loads(manifest)["seed"])
            except (OSError, ValueError, LookupError, TypeError):
                pass  # the program tells a new folder from a damaged one
        return secrets.randbits(53)

    def _check(self, options: Flags) -> None:
        known = FOR_ANY_INPUT | FOR_TABLES | {
            "kind", "layers", "transpose", *_NODE_FILES}
        known |= FOR_FILES if self.of_paths else {"weight"}
        for name in options.keys() - known:
            raise TypeError(
                "weight= is for objects: a file has weight_column="
                if name == "weight" else
                f"{name}= is only for a path" if name in FOR_FILES else
                f"unexpected keyword argument {name!r}")
        choices = {"kind": KINDS, "missing": ("absent", "present")}
        if not self.of_paths:
            choices["input_format"] = ("matrix", "edgelist")
        for name, allowed in choices.items():
            if options.get(name) not in (None, *allowed):
                raise InputError(f"{name}= is one of {allowed}, not "
                                 f"{options[name]!r}")

    @staticmethod
    def _flags(options: Flags) -> Flags:
        flags = {name: options.get(name) for name in
                 FOR_ANY_INPUT | FOR_TABLES | FOR_FILES | {"layers"}}
        flags["no_header"] = options.get("header") is False
        flags.update({kind: kind == options["kind"] for kind in KINDS})
        return flags

    def _add_variables(self) -> None:
        for name in _FROM_VARIABLES:
            if self.flags[name] is None:
                self.flags[name] = os.environ.get(
                    "SWITCHYARD_" + name.upper()) or None
        if self.flags["access"] is not None:
            self.flags["access"] = os.path.abspath(self.flags["access"])

    def _add_objects(self, graphs: Mapping[str, Any], options: Flags) -> None:
        reading = Reading(options, "signs" in (self.flags["keep"] or ()))
        self.inputs = {name: _input(g, reading) for name, g in graphs.items()}
        self.names = list(graphs)
        first = self.inputs[self.names[0]].flags
        for name, made in self.inputs.items():
            if made.flags != first and arguments(
                    {**self.flags, **made.flags}) != arguments(
                    {**self.flags, **first}):
                raise InputError(
                    f"the graphs of a study are read in one way, and "
                    f"{name} needs another than {self.names[0]}: give them "
                    f"one type and the same columns, or compare each alone")
            self.files[name] = made.file or b""
        self.flags.update(first)

    def _add_node_files(self, options: Flags) -> None:
        inputs = self.inputs.values()
        for name in _NODE_FILES:
            value = options.get(name)
            is_attribute = name == "groups" and isinstance(value, str) and all(
                made.network and made.network.attribute for made in inputs)
            if value is None:
                continue
            if is_path(value) and not is_attribute:
                if not all(made.has_labels for made in inputs):
                    raise InputError(f"a file cannot name these nodes: give "
                                     f"{name}= as Python values")
                self.flags[name] = os.path.abspath(value)
                continue
            if name == "groups" and hasattr(value, "columns"):
                self._add_table_of_groups(value)
                continue
            if isinstance(value, Iterator):  # each graph of a study reads it
                value = list(value)
            files = [_nodefiles.node_file(self._nodes_of(graph), name, value,
                                          bool(options.get("transpose")))
                     for graph in self.names]
            if len({meaning for _, meaning in files}) > 1:
                raise InputError(f"a study shares one {name}=, which differs "
                                 f"between these graphs: compare each alone")
            if files[0][0]:
                self.flags[name] = f"{name}="
                self.files[f"{name}="] = files[0][0]

    def _add_table_of_groups(self, groups: Any) -> None:
        if not all(made.has_labels for made in self.inputs.values()):
            raise InputError("a table cannot name these nodes: give groups= "
                             "as a mapping, or as a list in their order")
        table = _frames.from_polars(groups) if is_of(
            groups, "polars", "DataFrame") else _frames.from_pandas(groups)
        self.flags["groups"] = "groups="
        self.files["groups="] = file_of(table)

    def _nodes_of(self, name: str) -> Network:
        """Have the program read a graph, unless its nodes are known."""
        made = self.inputs[name]
        if made.network is None:
            flags: Flags = dict.fromkeys(
                [*_NODE_FILES, "group_column", "null"])
            flags.update(observed=True, samples=1, keep="signs" if "signs" in (
                self.flags["keep"] or ()) else None)
            if hasattr(self.flags["density"], "__len__"):
                flags["density"] = max(self.flags["density"])
            with self.start("sample", flags, names=[name]) as call:
                made.network = self.network(self.receive(call, quiet=True))
                self.receive(call, quiet=True)
        return made.network

    def network(self, graph: Message) -> Network:
        """Return the nodes of the graph that a message is about."""
        found = graph.fields["graph"]
        made = self.inputs.get(found["file"], Input(None))
        if made.read:
            return made.read(found)
        if made.file and made.network:
            return made.network
        return from_header(decode_header(graph.body))

    def start(self, command: str, flags: Flags, *, function: bool = False,
              names: list[str] | None = None) -> Call:
        """Start a call, with flags that add to the request's."""
        words = [command, *arguments({**self.flags, **flags}), "--",
                 *(names or self.names)]
        files = [{"name": name, "bytes": len(data)}
                 for name, data in self.files.items()]
        return Call({"arguments": words, "directory": self.directory,
                     "files": files, "function": function},
                    list(self.files.values()),
                    holds_folder=flags.get("output") is not None)

    def receive(self, call: Call, *, quiet: bool = False) -> Message:
        """Return the next graph, samples or result, and pass on the rest."""
        while True:
            message = call.receive()
            fields = message.fields
            if fields["type"] in ("graph", "samples", "result"):
                return message
            if fields["type"] == "error":
                raise failure(message)
            if fields["type"] == "progress" and self.progress:
                show(fields["text"])
            if fields["type"] == "notice" and not quiet:
                self._warn(worded(fields["parts"]), fields["id"])

    def _warn(self, text: str, topic: str) -> None:
        if text not in self._said:
            self._said.add(text)
            notify(text, topic)


def failure(error: Message) -> Error:
    kind = InputError if error.fields["id"] == "input" else Error
    return kind(worded(error.fields["parts"]))
