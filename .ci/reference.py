"""The model as its publishers run it: Hugging Face's tokenizer and onnxruntime.

Usage: reference.py MODEL_FOLDER. Prints [text, token ids, vector] for each sample.
"""

import json
import sys
from pathlib import Path

import numpy as np
import onnxruntime
from tokenizers import BertWordPieceTokenizer

SAMPLES = [
    "",
    "That thing that turns a database into an API",
    "ripgrep: recursively searches directories, respecting .gitignore (v14.1)",
    "C++20 std::filesystem wrappers & C# bindings; don't_panic()",
    "Café naïve Ångström İstanbul ﬁne ΣΊΣΥΦΟΣ",
    "分布式数据库 テキストエディタ 한국어 Поиск हिन्दी",
    "tabs\tand\nbreaks\u00a0zero\u200bwidth \x00\x07 👨‍👩‍👧 “quotes” — dash",
    "x" * 150 + " unaffable",
    "a very long text about nothing " * 200,
]


class Reference:
    def __init__(self, folder: Path, threads: int = 1) -> None:
        self.tokenizer = BertWordPieceTokenizer(str(folder / "vocab.txt"))
        self.tokenizer.enable_truncation(256)
        options = onnxruntime.SessionOptions()
        options.intra_op_num_threads = threads
        self.session = onnxruntime.InferenceSession(str(folder / "onnx/model_quantized.onnx"), options)

    def tokens(self, text: str) -> list[int]:
        return list(self.tokenizer.encode(text).ids)

    def embed(self, text: str) -> list[float]:
        ids = np.array([self.tokens(text)])
        inputs = {"input_ids": ids, "attention_mask": np.ones_like(ids), "token_type_ids": np.zeros_like(ids)}
        mean = self.session.run(None, inputs)[0][0].mean(axis=0)
        return list((mean / np.linalg.norm(mean)).tolist())


if __name__ == "__main__":
    reference = Reference(Path(sys.argv[1]))
    json.dump([[text, reference.tokens(text), reference.embed(text)] for text in SAMPLES], sys.stdout)
