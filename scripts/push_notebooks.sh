#!/usr/bin/env bash
# Replace the branch generated-notebooks of origin by the built site's notebooks, with what Binder needs to run them.
# The working tree, the index and the current branch stay as they are.
set -euo pipefail

repository="$(git rev-parse --absolute-git-dir)"
stage="$(mktemp -d)"
trap 'rm -rf "$stage"' EXIT
cp -r _build/html/_sources "$stage/files"
cd "$stage/files"
find . -type f ! -name '*.ipynb' ! -name '*.whl' -delete
ls ./*.whl > requirements.txt
echo python-3.11 > runtime.txt

export GIT_DIR="$repository" GIT_WORK_TREE="$PWD" GIT_INDEX_FILE="$stage/index"
git add --force .
commit="$(git -c user.name=cndp -c user.email= commit-tree -m "Generate the notebooks" "$(git write-tree)")"
git push --force origin "$commit:refs/heads/generated-notebooks"
