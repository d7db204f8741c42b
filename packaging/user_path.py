"""Run by the installer: `user_path.py add|remove FOLDER`. NSIS itself would cut a PATH short at 1,024 letters."""

import sys
import winreg

action, folder = sys.argv[1:]
with winreg.CreateKey(winreg.HKEY_CURRENT_USER, "Environment") as key:
    try:
        path, kind = winreg.QueryValueEx(key, "Path")
    except FileNotFoundError:
        path, kind = "", winreg.REG_EXPAND_SZ
    entries = path.split(";") if path else []
    others = [entry for entry in entries if entry.lower() != folder.lower()]
    if action == "add" and others == entries:
        winreg.SetValueEx(key, "Path", 0, kind, ";".join([*entries, folder]))
    elif action == "remove" and others != entries:
        winreg.SetValueEx(key, "Path", 0, kind, ";".join(others))
