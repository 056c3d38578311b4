"""A real QGIS, without a window, that has the plugin installed from its zip."""
import os
import subprocess
import sys
import zipfile

from layers import PROGRAM, ROOT


def start(folder):
    os.environ |= {
        "QT_QPA_PLATFORM": "offscreen",
        "XDG_RUNTIME_DIR": str(folder),
        "PATH": f"{PROGRAM.parent}:{os.environ['PATH']}",
    }
    subprocess.run(
        [ROOT / "scripts/package-qgis", folder / "plugin.zip"],
        check=True,
        stdout=subprocess.DEVNULL,
    )
    zipfile.ZipFile(folder / "plugin.zip").extractall(folder / "plugins")
    sys.path += ["/usr/share/qgis/python/plugins", str(folder / "plugins")]

    import qgis.utils
    from qgis.analysis import QgsNativeAlgorithms
    from qgis.core import QgsApplication

    application = QgsApplication([], False, str(folder / "profile"))
    application.initQgis()
    from processing.core.Processing import Processing

    Processing.initialize()
    if not application.processingRegistry().providerById("native"):
        application.processingRegistry().addProvider(QgsNativeAlgorithms())
    qgis.utils.plugin_paths = [str(folder / "plugins")]
    qgis.utils.updateAvailablePlugins()
    assert qgis.utils.loadPlugin("acetate_processing")
    assert qgis.utils.startProcessingPlugin("acetate_processing")
    return application
