# Shared by the scripts in this folder. Each runs from the top of the repository.

scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
python=$PWD/target/venv/bin/python
export PYTHONDONTWRITEBYTECODE=1

step() {
    printf '\n== %s (after %d s)\n' "$1" "$SECONDS"
}

need_packages() {
    local sudo=()
    dpkg -s "$@" &>/dev/null && return
    ((EUID == 0)) || sudo=(sudo)
    "${sudo[@]}" apt-get update -qq
    "${sudo[@]}" env DEBIAN_FRONTEND=noninteractive apt-get install -qq --no-install-recommends "$@" >/dev/null
}

need_python() {
    python3 -c 'import ensurepip' 2>/dev/null || need_packages python3-venv
    [[ -x $python ]] || python3 -m venv target/venv
    "$python" -m pip install --quiet --disable-pip-version-check --requirement .ci/requirements.txt
}

# Has the binary $1 download the model, as it would for a user.
need_model() {
    export GITQUARRY_MODEL_DIR=$PWD/target/model
    [[ -f $GITQUARRY_MODEL_DIR/vocab.txt ]] || "$1" --demo stars embed
}
