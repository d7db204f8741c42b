import sys

from mokp_gui.launch import main

sys.exit(main())
