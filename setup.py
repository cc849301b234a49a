"""The optional kernels. All else is in setup.cfg."""

from glob import glob

from setuptools import Extension, setup

kernels = Extension(
    "_procflow_kernels",
    sorted(glob("spacy_procflow/kernels/*.c")),
    depends=glob("spacy_procflow/kernels/*.h"),
    extra_compile_args=["-O3"],
    optional=True,  # with no compiler, the install goes on and NumPy does the work
)
setup(ext_modules=[kernels])
