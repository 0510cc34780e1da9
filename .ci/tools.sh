# Gives the tests Debian's Chromium and Elastic's Python client, where the machine has a way to install them.

if ! command -v chromium-headless-shell >/dev/null && command -v apt-get >/dev/null && [ "$(id -u)" = 0 ]; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends chromium-headless-shell >/dev/null
fi

if [ -z "${PYTHON_PATH:-}" ] && command -v micromamba >/dev/null; then
  tools=$(mktemp -d)
  trap 'rm -rf "$tools"' EXIT
  micromamba create -q -y -p "$tools/python" -c conda-forge python=3.12 elasticsearch=9.3.0
  export PYTHON_PATH="$tools/python/bin/python"
fi
