"""For load balancers and supervisors."""

from service.api import access
from service.api.blueprint import Blueprint, context
from service.api.schemas.common import HealthSchema
from service.operations.admin.health import check_ready

routes = Blueprint("Probes", "For load balancers and supervisors.", url_prefix=None)


@routes.get("/healthz")
@access.public
@routes.response(200, HealthSchema)
def get_health() -> dict[str, str]:
    """Answer as long as the process runs"""
    return {"status": "ok"}


@routes.get("/readyz")
@access.public
@routes.response(200, HealthSchema)
def get_readiness() -> dict[str, str]:
    """Answer 200 if the database and the artifact store are reachable, and 503 if not"""
    check_ready(context())
    return {"status": "ok"}
