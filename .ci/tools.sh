# Gives the tests the programs that they need, where the machine has a way to install them.

tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT

missing=()
for pair in chromium-headless-shell:chromium-headless-shell openssl:openssl script:bsdutils ps:procps curl:curl \
  javac:default-jdk-headless mvn:maven; do
  command -v "${pair%:*}" >/dev/null || missing+=("${pair#*:}")
done

if [ ${#missing[@]} -gt 0 ] && command -v apt-get >/dev/null && [ "$(id -u)" = 0 ]; then
  apt-get update -qq
  DEBIAN_FRONTEND=noninteractive apt-get install -y -qq --no-install-recommends "${missing[@]}" >/dev/null
fi

# Copied Python is run through Elastic's own client.
if [ -z "${PYTHON_PATH:-}" ] && command -v micromamba >/dev/null; then
  micromamba create -q -y -p "$tools/python" -c conda-forge python=3.12 elasticsearch=9.3.0
  export PYTHON_PATH="$tools/python/bin/python"
fi
