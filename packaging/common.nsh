; What the installer and the starter share. build.py defines the names in capitals.
Target amd64-unicode
RequestExecutionLevel user
ManifestDPIAware true
Name "${TITLE}"
OutFile "${OUT}"
VIProductVersion "${VERSION}.0"
VIAddVersionKey ProductName "${TITLE}"
VIAddVersionKey ProductVersion "${VERSION}"
VIAddVersionKey FileVersion "${VERSION}"
VIAddVersionKey LegalCopyright "See Licences.txt"
