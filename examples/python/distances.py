"""From a list of handles to a plot of their distances: distances.py NAMES PLOT [BASE_URL]"""

import sys
from pathlib import Path

import matplotlib.pyplot as plt
from tqdm import tqdm

import wormpath

handles = Path(sys.argv[1]).read_text().split()
base_url = sys.argv[3] if len(sys.argv) > 3 else None

with tqdm() as bar, wormpath.open_api("bluesky", base_url=base_url, budget=2000,
                                      progress=bar) as network:
    answers = network.among(handles)

print(answers.to_pandas()[["source", "target", "length", "exact"]])

plt.imshow(answers.matrix(), cmap="viridis_r")
plt.xticks(range(len(handles)), handles, rotation=90)
plt.yticks(range(len(handles)), handles)
plt.colorbar(label="hops, where proven")
plt.savefig(sys.argv[2], bbox_inches="tight")
