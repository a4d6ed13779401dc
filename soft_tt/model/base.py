"""Provides the base class and the kinds of field that the model's types share."""

from typing import Annotated

from pydantic import BaseModel, ConfigDict, Field

from soft_tt import limits

Name = Annotated[str, Field(min_length=1)]
Amount = Annotated[int, Field(ge=0, le=limits.NUMBER)]


class Frozen(BaseModel):
    """Makes a validated record that cannot be changed and takes no unknown fields."""

    # Validators are built on first use, which keeps commands that need few of them quick to start.
    model_config = ConfigDict(frozen=True, extra="forbid", populate_by_name=True, defer_build=True)
