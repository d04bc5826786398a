"""Writes the binary files of this folder, with NumPy 1.24 and SciPy 1.10."""
import pickle

import numpy as np
import scipy.io  # type: ignore[import]
import scipy.sparse as sp  # type: ignore[import]

A = np.array([[0, 2, 0], [0, 0, 3], [1, 0, 0]])
B = np.array([[0, 2, 0, 1], [0, 0, 3, 0]])
edges = np.array([[0, 1], [1, 2], [2, 9007199254740993]])

types = {
    name + t: A.astype(order + t)
    for name, order in [("little-", "<"), ("big-", ">")]
    for t in "i1 u1 i2 u2 i4 u4 i8 u8 f2 f4 f8".split()
}
np.savez_compressed(
    "types.npz", **types, bool=A > 0, negative=-A.astype("i2"),
    fortran=np.asfortranarray(A), padded=A[None, :, :, None],
    stack=np.stack([A, A]), complex=A * 1j, objects=A.astype(object),
    records=np.zeros(2, "i4,f8"), text=A.astype(str), dates=A.astype("M8[s]"),
    vector=A[0], rows=edges, columns=edges.T,
    binary=np.array([[1, 0], [1, 1], [0, 1]]),
    weighted=np.array([[1, 2, .5], [2, 3, 0], [3, 4, 2], [4, 1, 3]]))
np.save("fortran.npy", np.asfortranarray(A.astype(">f4")))
np.savez("plain.npz", A=A, names=["a", "b", "c"])
for layout in "csr csc coo bsr dia".split():
    sp.save_npz(layout + ".npz", sp.coo_matrix(B).asformat(layout))
repeats = sp.coo_matrix(([1, -1, 1, 1], ([0, 0, 1, 1], [1, 1, 2, 2])), (3, 3))
sp.save_npz("repeats.npz", repeats, compressed=False)

scipy.io.savemat(
    "dense.mat", {"A": A * 1.0, "n": 3, "v": [1, 2, 3], "s": ["ab", "cd"]})
problem = {"name": "x", "A": sp.csc_matrix(B * 1.0), "id": 7}
scipy.io.savemat("problem.mat", {"Problem": problem}, do_compression=True)
cell = np.empty(2, object)
cell[:] = ["x", A]
scipy.io.savemat("several.mat", {
    "logical": A > 0, "sparse": sp.csc_matrix(A > 0),
    "stack": np.stack([A, A]), "complex": A * 1j, "cell": cell,
    "edges": np.array([[1.0, 2], [2, 3], [3, 4]]),
}, do_compression=True)
scipy.io.savemat("version4.mat", {"A": A * 1.0}, format="4")
with open("list.pickle", "wb") as f:
    pickle.dump([(1, 2)], f)
