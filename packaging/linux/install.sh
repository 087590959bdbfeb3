#!/bin/sh
# Put cdvec in this user's menu and have it open .cdvec files. `install.sh --remove` undoes that.
# The program stays in this folder: after moving the folder, run this again.
set -eu

here=$(cd "$(dirname "$0")" && pwd)
data=${XDG_DATA_HOME:-$HOME/.local/share}
entry=$data/applications/cdvec.desktop
icon=$data/icons/hicolor/scalable/apps/cdvec.svg
type=$data/mime/packages/cdvec-study.xml
link=$HOME/.local/bin/cdvec

add() {
    for file in "$entry" "$icon" "$type" "$link"; do
        mkdir -p "$(dirname "$file")"
    done
    # Escaped once as an argument and once as a value of the desktop entry.
    program=$(printf %s "$here/cdvec" | sed 's/["`$\\]/\\&/g; s/\\/\\\\/g; s/%/%%/g')
    { grep -v '^Exec=' "$here/cdvec.desktop"; printf 'Exec="%s" %%F\n' "$program"; } >"$entry"
    cat "$here/icon.svg" >"$icon"
    cat "$here/cdvec-study.xml" >"$type"
    # A file of that name is pip's.
    [ -e "$link" ] && [ ! -L "$link" ] || ln -sf "$here/cdvec" "$link"
    echo "cdvec is in your menu, and opens .cdvec files."
}

remove() {
    rm -f "$entry" "$icon" "$type"
    [ "$(readlink "$link")" != "$here/cdvec" ] || rm "$link"
    echo "cdvec is out of your menu. You can delete $here."
}

case ${1:-} in
    "") add ;;
    --remove) remove ;;
    *) echo "Usage: install.sh [--remove]" >&2; exit 2 ;;
esac

# Not every desktop has these tools, or needs them.
update-mime-database "$data/mime" 2>/dev/null || true
update-desktop-database "$data/applications" 2>/dev/null || true
