"""Writes MAT-files in the layout that MATLAB gives its model objects, without MATLAB. Run it in this folder; it needs h5py."""
import gzip
import io
import itertools
import struct
import zlib
from collections import namedtuple

import h5py
import numpy as np
import scipy.io
import scipy.sparse

Object = namedtuple("Object", "name properties")
Reference = namedtuple("Reference", "name address")
Cells = namedtuple("Cells", "shape items")
EMPTY = np.zeros((0, 0))


def cells(rows):
    return Cells((len(rows), len(rows[0])), [item for column in zip(*rows) for item in column])


def column(items):
    return cells([[item] for item in items])


def model(kind, data, shape=(1, 1), unit=EMPTY, Ts=0, delay=None, **fields):
    own = {"Internal": np.zeros((0, 1))} if kind == "ss" else {"IO": np.zeros(shape)}
    delays = {"Input": np.zeros((shape[1], 1)), "Output": np.zeros((shape[0], 1)), **own, **(delay or {})}
    return Object(kind, {"TimeUnit_": unit, "Data_": Object("ltipack." + data, {**fields, "Delay": delays, "Ts": Ts})})


def tf(num, den, **more):
    return model("tf", "tfdata", (len(num), len(num[0])), num=cells(num), den=cells(den), **more)


def zpk(z, p, k, **more):
    return model("zpk", "zpkdata", np.shape(k), z=cells(z), p=cells(p), k=k, **more)


def ss(a, b, c, d, e=EMPTY, **more):
    return model("ss", "ssdata", np.shape(d), a=a, b=b, c=c, d=d, e=e, **more)


def string(text):
    packed = np.frombuffer(text.ljust(-(-len(text) // 4) * 4, "\0").encode("utf-16-le"), "<u8")
    return Object("string", {"any": np.concatenate([np.array([1, 2, 1, 1, len(text)], "u8"), packed])})


class Store:
    """Replaces objects by references, and collects what the subsystem holds."""

    def __init__(self, order):
        self.order, self.names, self.classes, self.objects, self.values = order, [], [], [], []
        self.lists = {True: [], False: []}

    @staticmethod
    def number(items, item):
        if item not in items:
            items.append(item)
        return items.index(item) + 1

    def refer(self, value, inside=False):
        if isinstance(value, dict):
            return {key: self.refer(item, inside) for key, item in value.items()}
        if not isinstance(value, Object):
            return value
        words = [len(value.properties)]
        for key, item in value.properties.items():
            self.values.append(self.refer(item, True))
            words += [self.number(self.names, key), 1, len(self.values) - 1]
        custom = value.name == "string"
        self.lists[custom].append(words + [0] * (len(words) % 2))
        kind, place = self.number(self.classes, value.name), len(self.lists[custom])
        self.objects.append([kind, 0, 0, place * custom, place * (not custom), 0])
        address = np.array([[0xDD000000, 2, 1, 1, len(self.objects), kind]], "u4").T
        return address if inside else Reference(value.name, address)

    def cells(self, version):
        classes = [[self.number(self.names, part) if part else 0 for part in name.rpartition(".")[::2]] + [0, 0]
                   for name in self.classes]
        regions = [[[0] * 4] + classes, [[0, 0]] + self.lists[True], [[0] * 6] + self.objects, [[0, 0]] + self.lists[False]]
        body = "".join(name + "\0" for name in self.names).encode()
        body += bytes(-len(body) % 8)
        starts = []
        for region in regions:
            starts.append(40 + len(body))
            body += np.array(sum(region, []), self.order + "u4").tobytes()
        head = np.array([version, len(self.names)] + starts + [40 + len(body)] * 4, self.order + "u4").tobytes()
        defaults = [{}] + [{"IFormula": "F", "DFormula": "F"} if "piddata" in name else {} for name in self.classes]
        return column([np.frombuffer(head + body, "u1")[:, None], EMPTY] + self.values + [column(defaults)])


def matrix(value):
    array = np.atleast_2d(value)
    return array.astype(float) if array.dtype.kind == "i" else array


def level5(variables, order="<", compress=True, version=4):
    def element(kind, data):
        return struct.pack(order + "II", kind, len(data)) + data + bytes(-len(data) % 8)

    def numbers(kind, values, dtype):
        return element(kind, np.asarray(values).astype(order + dtype).tobytes("F"))

    def array(value, name=""):
        def head(flags, shape):
            return numbers(6, [flags, 0], "u4") + (numbers(5, shape, "i4") if shape else b"") + element(1, name.encode())

        if isinstance(value, Reference):
            body = head(17, None) + element(1, b"MCOS") + element(1, value.name.encode()) + array(value.address)
        elif isinstance(value, Cells):
            body = head(1, value.shape) + b"".join(map(array, value.items))
        elif isinstance(value, dict):
            names = b"".join(key.encode().ljust(16, b"\0") for key in value)
            body = head(2, (1, 1)) + numbers(5, [16], "i4") + element(1, names) + b"".join(map(array, value.values()))
        elif isinstance(value, str):
            body = head(4, (1, len(value))) + element(16, value.encode())
        else:
            value = matrix(value)
            dtype = value.real.dtype.str[1:]
            flags, kind = {"f8": (6, 9), "u1": (9, 2), "u4": (13, 6), "u8": (15, 13)}[dtype]
            parts = [value.real, value.imag] if np.iscomplexobj(value) else [value]
            body = head(flags + 0x800 * (len(parts) - 1), value.shape) + b"".join(numbers(kind, p, dtype) for p in parts)
        return element(14, body)

    def variable(value, name):
        packed = zlib.compress(array(value, name))
        return struct.pack(order + "II", 15, len(packed)) + packed if compress else array(value, name)

    store, mark = Store(order), struct.pack(order + "HH", 0x100, 0x4D49)
    body = b"".join(variable(value, name) for name, value in store.refer(variables).items())
    subsystem = mark + bytes(4) + array({"MCOS": Reference("FileWrapper__", store.cells(version))})
    head = b"MATLAB 5.0 MAT-file".ljust(116) + struct.pack(order + "Q", 128 + len(body)) + mark
    return head + body + variable(np.frombuffer(subsystem, "u1"), "")


def hdf5(variables, change=lambda file: None):
    def write(group, name, value):
        def dataset(data, place=group, key=name):
            if np.iscomplexobj(data):
                data = np.rec.fromarrays([data.real, data.imag], names="real,imag")
            chunked = data.ndim == 2 and min(data.shape) > 2
            return place.create_dataset(key, data=data.T, **({"chunks": (2, 2), "compression": "gzip"} if chunked else {}))

        if isinstance(value, Reference):
            node, kind = write(group, name, value.address), value.name
            node.attrs["MATLAB_object_decode"] = np.int32(3)
        elif isinstance(value, Cells):
            items = [write(refs, str(next(serial)), item).ref for item in value.items]
            node, kind = dataset(np.array(items, h5py.ref_dtype).reshape(value.shape, order="F")), "cell"
        elif isinstance(value, dict):
            node, kind = group.create_group(name), "struct"
            for key, item in value.items():
                write(node, key, item)
        elif isinstance(value, str):
            node, kind = dataset(np.array([[ord(c) for c in value]], "u2")), "char"
        elif scipy.sparse.issparse(value):
            node, kind = group.create_group(name), "double"
            node.attrs["MATLAB_sparse"] = np.uint64(value.shape[0])
            for key, data in {"jc": value.indptr.astype("u8"), "ir": value.indices.astype("u8"), "data": value.data}.items():
                if len(data):
                    dataset(data, node, key)
        else:
            value = matrix(value)
            kind = {"f": "double", "c": "double", "b": "logical"}.get(value.dtype.kind, value.dtype.name)
            node = dataset((value.astype("u1") if kind == "logical" else value) if value.size else np.array(value.shape, "u8"))
            if not value.size:
                node.attrs["MATLAB_empty"] = np.uint8(1)
        node.attrs["MATLAB_class"] = np.bytes_(kind)
        return node

    buffer, store, serial = io.BytesIO(), Store("<"), itertools.count()
    with h5py.File(buffer, "w", userblock_size=512) as file:
        refs = file.create_group("#refs#")
        for name, value in store.refer(variables).items():
            write(file, name, value)
        if store.objects:
            write(file.create_group("#subsystem#"), "MCOS", Reference("FileWrapper__", store.cells(4)))
        change(file)
    return (b"MATLAB 7.3 MAT-file".ljust(124) + b"\0\2IM").ljust(512, b"\0") + buffer.getvalue()[512:]


def save(name, content):
    with open(name + ".gz", "wb") as out:
        out.write(gzip.compress(content, mtime=0))


A, B, C = np.array([[0.0, 1, 0], [0, 0, 1], [-10, -9, -4]]), np.array([[0.0], [0], [1]]), np.array([[6.0, 3, 0]])
POLES, E = np.array([[-2, -1 + 2j, -1 - 2j]]).T, np.diag([2.0, 4, 1])
GAINS = {"Kp": 2, "Ki": 3, "Kd": 0.5, "Tf": 0.25}
PLANT = tf([[[0, 0, 3, 6]]], [[[1, 4, 9, 10]]])
WORKSPACE = {
    "tf": PLANT,
    "zpk": zpk([[-2]], [[POLES]], [[3]]),
    "ss": ss(A, B, C, [[0]]),
    "dss": ss(E @ A, E @ B, C, [[0]], E, delay={"Input": 0.5, "Output": 0.25}),
    "rig": {"note": "bench", "plant": PLANT, "mass": 2},
    "tf_minutes": tf([[[0, 2]]], [[[5, 1]]], unit="minutes", delay={"Input": 0.5, "IO": 0.25, "Output": 1}),
    "zpk_ms": zpk([[np.zeros((0, 1))]], [[-2]], [[3]], unit=string("milliseconds")),
    "ss_hours": ss(-1, 2, 1, [[0]], unit="hours", delay={"Input": 0.5}),
    "pid": model("pid", "piddataP", **GAINS),
    "pi": model("pid", "piddataP", Kp=2, Ki=3, Kd=0, Tf=0.25, unit="minutes"),
    "pidstd": model("pidstd", "piddataS", Kp=2, Ti=4, Td=0.5, N=10),
    "pd_ideal": model("pidstd", "piddataS", Kp=2, Ti=np.inf, Td=0.5, N=np.inf),
    "pid2_weighted": model("pid2", "piddata2P", (1, 2), b=0.5, c=0, **GAINS),
    "pidstd2_minutes": model("pidstd2", "piddata2S", (1, 2), Kp=2, Ti=4, Td=0.5, N=10, b=0.5, c=0.25, unit="minutes"),
    "pid_forward": model("pid", "piddataP", Ts=0.1, **GAINS),
    "pid_mixed": model("pid", "piddataP", Ts=0.1, IFormula="T", DFormula="B", **GAINS),
    "tf_z": tf([[[0, 2]]], [[[1, -0.5]]], Ts=100, unit="milliseconds", delay={"Input": 2}),
    "zpk_z": zpk([[0.25]], [[0.5]], [[2]], Ts=-1, delay={"IO": 1}),
    "ss_z": ss(1, 2, 2, [[3]], 2, Ts=0.1, delay={"Input": 1, "Output": 2}),
    "tf_matrix": tf([[[0, 1], [0, -2e-7]], [[3, 0], [0]]], [[[1, 1], [1, 2]], [[1, 3], [1]]],
                    delay={"Input": [[0.25], [0]], "IO": [[0, 0.25], [0, 0]]}),
    "zpk_row": zpk([[-2, EMPTY]], [[POLES, 0]], [[3, -4]]),
    "tf_z_column": tf([[[0, 1]], [[1, 0]]], [[[1, -0.5]], [[1, 0.25]]], Ts=0.1, delay={"Output": [[0], [2]]}),
    "looped": ss(-1, [[1, 1]], [[1], [1]], np.zeros((2, 2)), delay={"Internal": 0.3}),
    "months": tf([[1]], [[[1, 1]]], unit="months"),
    "complex": tf([[1j]], [[[1, 1]]]),
    "fitted": Object("idtf", {}),
    "hollow": Object("tf", {"Data_": Object("ltipack.tfdata", {"Ts": 0})}),
    "batch": Reference("tf", np.array([[0xDD000000, 2, 1, 2, 2, 2, 2]], "u4").T),
}
PLAIN = {"A": A, "B": B, "C": C, "D": EMPTY}


def spoil(file):
    """Structs whose A is too large, unpacks past its size or lies in another file."""
    for name in "huge", "bomb", "linked":
        del file[name]["A"]
    file["huge"].create_dataset("A", (10**5, 10**5), "f8", chunks=(100, 100), compression="gzip")
    file["bomb"].create_dataset("A", (3, 3), "f8", chunks=(3, 3), compression="gzip")
    file["bomb/A"].id.write_direct_chunk((0, 0), zlib.compress(bytes(10**7)))
    file["huge/A"].attrs["MATLAB_class"] = file["bomb/A"].attrs["MATLAB_class"] = np.bytes_("double")
    file["linked/A"] = h5py.ExternalLink("other.mat", "/A")


def loop(file):
    file["rig/again"] = file["rig"]


save("objects-v7.mat", level5(WORKSPACE))
save("objects-v6.mat", level5(WORKSPACE, ">", compress=False, version=2))
save("objects-v73.mat", hdf5(WORKSPACE))
save("one-v6.mat", level5({"G": WORKSPACE["zpk_row"]}, compress=False))
save("one-v73.mat", hdf5({"G": WORKSPACE["dss"]}))
save("beside-v7.mat", level5({**PLAIN, "K": WORKSPACE["pid"]}))
save("future.mat", level5({"G": PLANT}, version=5))
save("plain-v73.mat", hdf5({**PLAIN, "note": "bench", "cube": np.ones((2, 2, 2)), "runs": cells([[1, "two"]])}))
save("storage-v73.mat", hdf5({"rig": {"A": scipy.sparse.csc_matrix(A), "B": B.astype(bool), "C": C.astype(">u2"),
                                      "D": scipy.sparse.csc_matrix((1, 1))}}))
save("roots-v73.mat", hdf5({"z": cells([[-2]]), "p": POLES, "k": 3}))
save("spoilt-v73.mat", hdf5(dict.fromkeys(["huge", "bomb", "linked"], PLAIN), spoil))
save("loop-v73.mat", hdf5({"rig": PLAIN}, loop))
OPEN = {"A": 0.5, "B": 1, "C": 2, "D": 3, "dt": np.array([True])}
save("open-v73.mat", hdf5(OPEN))
for name, writer in {"open.mat": scipy.io.savemat, "open.npz": lambda file, arrays: np.savez(file, **arrays)}.items():
    content = io.BytesIO()
    writer(content, OPEN)
    save(name, content.getvalue())
