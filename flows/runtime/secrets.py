"""The key of KNMI's Data Platform. It is no parameter of a flow, since Prefect stores those."""

from typing import cast

from pipeline.core.errors import WindmarkError


def platform_key() -> str | None:
    """From the environment, else from the secret on the Prefect server that is in use."""
    from pipeline.records.sources.edr_service import KEY_SECRET, key_from_environment

    if key := key_from_environment():
        return key
    import httpx
    from prefect.blocks.system import Secret
    from prefect.settings import get_current_settings

    # Without an address, Prefect would start a server only to find it empty.
    if not (api_url := get_current_settings().api.url):
        return None
    try:
        secret = cast("Secret[str]", Secret.load(KEY_SECRET))
    except ValueError:
        return None
    except (httpx.HTTPError, RuntimeError):
        raise WindmarkError(
            f"Cannot read the secret '{KEY_SECRET}' from the Prefect server at {api_url}. "
            "Check that it runs."
        ) from None
    return str(secret.get()).strip()
