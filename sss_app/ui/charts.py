from sss_core.plotting.charts import *  # noqa
