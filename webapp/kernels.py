"""Another name for `python -m webapp.precompile`, which deployments may have in their Dockerfiles."""

from webapp.precompile import compile_all

if __name__ == "__main__":
    compile_all()
