"""Writes the NumPy and SciPy fixtures, with the model of make_fixtures.m. Run it in this folder."""
import numpy as np
import scipy.io

A = np.array([[0.0, 1, 0], [0, 0, 1], [-10, -9, -4]])
B = np.array([0, 0, 1])
C = np.array([6, 3, 0])
np.savez("plain.npz", A=A, B=B.reshape(3, 1), C=C.reshape(1, 3), D=np.zeros((1, 1)), note="text", extra={"a": 1})
np.savez_compressed("storage.npz", A=np.asfortranarray(A).astype(">f4"), B=B.astype(bool), C=C.astype("u1"), D=0)
np.savez("roots.npz", zeros=[-2], poles=[-2, -1 + 2j, -1 - 2j], gain=3)
np.savez("open-period.npz", A=0.5, B=1, C=2, D=3, dt=True)
scipy.io.savemat("scipy.mat", {"A": A, "B": B, "C": C})
lti = np.array([(0,)], dtype=[("Ts", object)])
scipy.io.savemat("object.mat", {"motor": scipy.io.matlab.MatlabObject(lti, "ss")})
